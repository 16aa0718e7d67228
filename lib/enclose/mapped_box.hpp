#pragma once

#include "enclose/box.hpp"
#include "number/allowance.hpp"

#include <functional>

namespace ecspline::detail {

/// A change of variables from a box to a region with curved sides.
struct Bend {
  /// The distances from the start of the box, as functions on it.
  BoxPoint place;
  /// The area of the region for each unit of the box.
  Expression density;
};

/// Some functions on a region of their domain, in variables and in a form that suit them there.
struct MappedBox {
  Box box;
  std::vector<Expression> functions;
  /// Holds the difference between each function and the one that it stands for.
  std::vector<MpInterval> slack = std::vector<MpInterval>(functions.size());
  std::optional<Bend> bend{};
  /// What may cancel in the functions.
  long lost_bits = 0;

  /// The part that starts `from` past the start along `axis`.
  [[nodiscard]] MappedBox between(std::size_t axis, const Expression& from,
                                  const Expression& to) const;
  [[nodiscard]] MappedBox part(const BoxPart& part) const;
  /// The region that `inner` makes of a box with these lengths.
  [[nodiscard]] MappedBox bent(const Bend& inner, const BoxPoint& lengths) const;
};

/// The polynomial in `s` with the middles of `terms`. For |s| <= 1, `slack` grows by the
/// difference.
Expression polynomial_near(const std::vector<MpInterval>& terms, const Expression& s,
                           MpInterval& slack);

/// Holds what `ranges` gives all over `box`, which is cut until that is defined. Throws
/// UndecidedError if it stays undefined.
std::vector<MpInterval>
ranges_on(const Box& box, long bits, const Allowance& allowance,
          const std::function<std::vector<MpInterval>(const Position<MpInterval>&)>& ranges);

} // namespace ecspline::detail
