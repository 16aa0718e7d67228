#pragma once

#include <ecspline/enclosure.hpp>
#include <ecspline/monitor.hpp>
#include <ecspline/space.hpp>

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ecspline {

enum class Verdict { suitable, not_suitable, undecided };

/// The stage of the cascade that gave the verdict.
enum class Arithmetic { double_interval, multiprecision, exact };

enum class ReasonKind {
  section,     ///< A section is not suitable for design on its own interval.
  singular,    ///< A transition function does not exist.
  coefficient, ///< A difference of local Bernstein coefficients is not positive.
  precision,   ///< A sign stayed open: the verdict is `undecided`.
  crossing,    ///< Knot removal met a wrong sign, and the levels could not be decided.
};

/// The test that proves a verdict. The two are equivalent: see docs/proofs.md.
enum class Method {
  automatic, ///< The cheapest proof.
  levels,    ///< The monotonicity test of Beccari and Casciola.
  crossings, ///< Knot removal.
  both,      ///< Each, with a solver of its own. Undecided unless both decide.
};

/// The names used in JSON, such as "not_suitable" and "double".
[[nodiscard]] std::string_view to_string(Verdict verdict);
[[nodiscard]] std::string_view to_string(Arithmetic arithmetic);
[[nodiscard]] std::string_view to_string(ReasonKind kind);
[[nodiscard]] std::string_view to_string(Method method);

/// Why a space is not suitable, or undecided. Members that do not apply are empty.
/// Intervals, levels, rows and columns count from 0.
struct Reason {
  ReasonKind kind = ReasonKind::precision;
  /// The whole reason in words, for a person.
  std::string message{};
  /// What `value` encloses: "entry", "pivot", "jump", "wronskian", "length" or "input".
  std::string quantity{};
  std::optional<Enclosure> value{};
  std::optional<std::size_t> interval{};
  std::optional<std::size_t> level{};
  std::optional<std::size_t> row{};
  std::optional<std::size_t> column{};
  /// The j of the transition function f_j of that level. The constant is f_1.
  std::optional<std::size_t> function{};
};

struct CheckResult {
  Verdict verdict = Verdict::undecided;
  Arithmetic arithmetic = Arithmetic::double_interval;
  /// The precision that decided: 53 for doubles, and 0 for exact arithmetic.
  int bits = 0;
  /// Empty exactly when the space is suitable.
  std::optional<Reason> reason{};
  /// The method that was asked for; for `automatic`, the one that it took.
  Method method = Method::levels;
};

struct CheckOptions {
  /// The highest precision of the interval stages, from 53 to 2^24.
  int max_bits = 16384;
  Monitor monitor{};
  Method method = Method::automatic;
  /// A multiple of the usual limits on work, from 0.001 to 1000000. More may decide more.
  double effort = 1;
};

/// Decides whether `space` is suitable for design. Any verdict but `undecided` is proved.
/// Throws InputError if the space is not valid for the current values of its parameters, and
/// std::logic_error if two proofs contradict each other, which would be a defect of the library.
[[nodiscard]] CheckResult check(const Space& space, const CheckOptions& options = {});

/// Checks one space for many values of its parameters, keeping what a change does not touch.
/// Use one Checker per thread.
class Checker {
public:
  explicit Checker(Space space, CheckOptions options = {});
  Checker(Checker&& other) noexcept;
  Checker& operator=(Checker&& other) noexcept;
  ~Checker();

  void set(std::string_view name, const Exact& value);
  [[nodiscard]] const Space& space() const;

  /// As `check(space(), options)`.
  [[nodiscard]] CheckResult check();

private:
  struct State;
  std::unique_ptr<State> state_;
};

/// The transition functions of one level that are not constant on one interval, in the local
/// Bernstein basis of that level. With s functions, column r belongs to the r-th of them.
struct LevelCoefficients {
  /// s + 1 rows of Bernstein coefficients.
  std::vector<std::vector<Enclosure>> bernstein{};
  /// s rows of differences of consecutive coefficients: the entries whose signs are tested.
  std::vector<std::vector<Enclosure>> differences{};
};

/// Levels 0 to m - 2 on `interval`, whose section has dimension m, computed with `bits` of
/// precision. Enclosures of values that do not exist, or need more bits, are not bounded().
[[nodiscard]] std::vector<LevelCoefficients>
local_coefficients(const Space& space, std::size_t interval, int bits = 128);

/// The version of the library, as "major.minor.patch".
[[nodiscard]] std::string_view version();

/// Whether this build has Calcium, and so can decide ties between irrational numbers.
[[nodiscard]] bool decides_exact_ties();

} // namespace ecspline
