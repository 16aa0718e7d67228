#pragma once

#include "number/allowance.hpp"
#include "number/rational.hpp"

#include <ecspline/region.hpp>

#include <memory>

// The one prover of closed boxes of parameters. It judges a box as it is. Callers cut it, with
// subdivide().

namespace ecspline::detail {

/// The values of one parameter, ends included. The ends may be equal.
struct ParameterSide {
  Rational lower{};
  Rational upper{};
};
/// A side for each free parameter.
using ParameterBox = std::vector<ParameterSide>;

/// The verdict on a surface from those on its spaces.
PointVerdict worse_of(PointVerdict a, PointVerdict b);

/// The bits that it takes to tell the ends of each side apart, where they differ.
long resolution_of(const ParameterBox& box);

/// The proof that the input is valid all over a box. It serves for every part of that box.
struct ValidBox;

/// The conditions in closed form, for those spaces that have them cheaply.
struct BoxFormulas;

struct BoxAnswer {
  /// Holds at every point of the box. `undecided` claims nothing, and `not_suitable` includes that
  /// the input is valid.
  PointVerdict verdict = PointVerdict::undecided;
  /// Null unless the input is proved valid all over the box.
  std::shared_ptr<const ValidBox> valid{};
  /// If undecided: by axis, whether halving that side may help.
  std::vector<bool> suspects{};
  /// If undecided: whether the test gives a verdict at the centre, and which. It proves nothing.
  PointVerdict hint = PointVerdict::undecided;
};

/// For one thread, under a FloatGuard. An answer does not depend on earlier questions.
class BoxProver {
public:
  /// `spaces` is one space, or the two of a surface. A space need not have every name. Throws
  /// InputError for a fault that no value of these parameters mends, and UndecidedError for a
  /// doubt.
  BoxProver(const std::vector<Space>& spaces, const std::vector<std::string>& names, long max_bits,
            const Allowance& allowance);
  BoxProver(const BoxProver&) = delete;
  BoxProver& operator=(const BoxProver&) = delete;
  ~BoxProver();

  /// `valid` may come from the answer of any prover of the same problem, for a box that holds this
  /// one. Throws only Cancelled.
  BoxAnswer decide(const ParameterBox& box, std::shared_ptr<const ValidBox> valid = nullptr);

  /// Worth its cost where boxes have to be small. The result serves any prover of the same problem,
  /// whose answers then reach further.
  [[nodiscard]] std::shared_ptr<const BoxFormulas> find_formulas() const;
  void use(std::shared_ptr<const BoxFormulas> formulas);

  /// The first step of decide() alone. The verdict is `invalid` or `undecided`.
  BoxAnswer validate(const ParameterBox& box);

  /// As `check` at one point.
  PointVerdict at(const std::vector<Exact>& point);

  /// Whether a valid box is suitable as soon as its two faces across this axis are.
  [[nodiscard]] bool ends_suffice(std::size_t axis) const;

  /// A rough count of the work so far. A unit is one knot crossed in doubles.
  [[nodiscard]] double work() const;

private:
  struct State;
  std::unique_ptr<State> state_;
};

} // namespace ecspline::detail
