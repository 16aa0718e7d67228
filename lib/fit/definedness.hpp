#pragma once

#include "enclose/mapped_box.hpp"

namespace ecspline::detail {

/// Functions that are proved to be continuous on a closed box. At single points of an interval, or
/// along lines through a sum of products on a rectangle, they may be so only as limits.
class ContinuousFunctions {
public:
  /// Their variables are the coordinates themselves, not distances from the start of `domain`.
  explicit ContinuousFunctions(Box domain) : domain_(std::move(domain)) {}

  /// Throws InputError if it is not continuous, and UndecidedError if that stays open. Messages
  /// call it `name`.
  void add(const Expression& function, const std::string& name, const Allowance& allowance);

  [[nodiscard]] std::size_t size() const { return functions_.size(); }
  /// Holds the values of each, unless it is undefined.
  [[nodiscard]] std::vector<MpInterval> ranges() const;
  /// Regions that tile `part` of the domain, on which each has a formula that is defined. The slack
  /// changes means by about 2^-bits times the sizes.
  [[nodiscard]] std::vector<MappedBox> on(const Box& part, long bits,
                                          const Allowance& allowance) const;

private:
  Box domain_;
  std::vector<Expression> functions_;
  /// Along each axis, the coordinates where a formula has no value, or touches the edge of its
  /// domain.
  std::array<std::vector<Expression>, 2> gaps_;
};

} // namespace ecspline::detail
