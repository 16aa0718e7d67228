#pragma once

#include <ecspline/enclosure.hpp>
#include <ecspline/exact.hpp>
#include <ecspline/monitor.hpp>
#include <ecspline/space.hpp>

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ecspline {

class Surface;

enum class EndKind {
  threshold, ///< Proved suitable on the inner side of the bracket, and not suitable on the outer.
  unbounded, ///< Proved suitable for every value further out. There is no bracket.
  limit,     ///< The search ended here, or the input stops being valid.
};

/// What is known of the values between the two ends of a range.
enum class Interior { proved, sampled };

/// The names used in JSON.
[[nodiscard]] std::string_view to_string(EndKind kind);
[[nodiscard]] std::string_view to_string(Interior interior);

/// One end of a stretch of suitable values; docs/thresholds.md says what each kind guarantees.
struct RangeEnd {
  EndKind kind = EndKind::unbounded;
  /// Decimal numbers with upper - lower <= 10^-digits * max(1, |end|). Empty when unbounded.
  /// They convert to Exact, and coincide only when `exact` is set.
  std::string lower{};
  std::string upper{};
  /// The end itself, such as "-8/3", when it is proved rational.
  std::optional<std::string> exact{};
  /// Why the stretch ends here, in words for a person.
  std::string message{};
  /// The digits that were asked for. Only enclosure() reads it, and only where `exact` is set.
  int digits = 20;
  /// A threshold that is not `exact`, such as "12*sqrt(3)". Only add_closed_forms() sets it.
  std::optional<std::string> closed_form{};

  /// The bracket, for `lower<Real>()` and the like; not bounded() for an unbounded end. Where
  /// `lower` and `upper` coincide it reaches a little to both sides, so that its inner end, too, is
  /// a suitable value.
  [[nodiscard]] Enclosure enclosure() const;
};

struct RangeOptions {
  /// The search stays within these bounds.
  std::optional<Exact> from{};
  std::optional<Exact> to{};
  /// From 1 to 10000.
  int digits = 20;
  Monitor monitor{};
  /// The budget of work, as a multiple of the usual one: from 0.001 to 1000000.
  double effort = 1;
};

struct Range {
  RangeEnd min{};
  RangeEnd max{};
  Interior interior = Interior::sampled;
  /// The part of the length between the two brackets that is only sampled, rounded up.
  double sampled_fraction = 0;
  /// The suitable value that the search started from.
  Exact start{};
  /// The stretches that are only sampled, rounded outward: at most one next to each end.
  std::vector<Enclosure> sampled{};
};

/// The stretch of suitable values of `parameter` around its value in `space`. If that value is not
/// suitable or lies outside the bounds, a suitable one is sought between the bounds; the result is
/// empty when none is found. Throws InputError for an unknown or unused parameter and bad options.
[[nodiscard]] std::optional<Range> find_range(const Space& space, std::string_view parameter,
                                              const RangeOptions& options = {});

/// The same for a surface, which is suitable where both of its spaces are.
[[nodiscard]] std::optional<Range> find_surface_range(const Surface& surface,
                                                      std::string_view parameter,
                                                      const RangeOptions& options = {});

/// Every value between the bounds that is in none of these, nor in the bracket of an end, is proved
/// invalid or not suitable.
struct AllRanges {
  /// From left to right.
  std::vector<Range> ranges{};
  /// What could not be decided, from left to right and rounded outward.
  std::vector<Enclosure> unknown{};
};

/// Every stretch of suitable values from `options.from` to `options.to`, which must both be set.
/// Throws InputError as find_range does.
[[nodiscard]] AllRanges find_all_ranges(const Space& space, std::string_view parameter,
                                        const RangeOptions& options);
[[nodiscard]] AllRanges find_all_ranges(const Surface& surface, std::string_view parameter,
                                        const RangeOptions& options);

struct CriticalLengthOptions {
  /// The left end of the intervals.
  Exact from{};
  /// From 1 to 10000.
  int digits = 20;
  Monitor monitor{};
  /// The budget of work, as a multiple of the usual one: from 0.001 to 1000000.
  double effort = 1;
  /// Values for the names in the generators.
  std::map<std::string, Exact> parameters{};
};

/// The suprema of the lengths L for which a section has a property on [from, from + L].
struct CriticalLengths {
  /// Suitable for design. Empty when no generator is constant.
  std::optional<RangeEnd> design{};
  /// An extended Chebyshev space.
  RangeEnd ec{};
};

/// `generators` are expressions separated by commas. In them `h` is the length, unless a parameter
/// has that name; the result is then the first length that fails. Throws InputError if they are
/// malformed, dependent, or not smooth at `from`, and for a parameter that they do not name.
[[nodiscard]] CriticalLengths critical_lengths(std::string_view generators,
                                               const CriticalLengthOptions& options = {});

} // namespace ecspline
