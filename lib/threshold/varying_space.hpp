#pragma once

#include "threshold/end_search.hpp"
#include "threshold/parameter.hpp"

#include <memory>

namespace ecspline::detail {

/// A space with one parameter free, and its guards.
struct FreeSpace {
  FreeSpace(const Space& space, std::string_view parameter, const Allowance& allowance);

  Instance instance;
  GuardSet guards;
};

/// A space, or the two of a surface, as one parameter varies. A value is suitable if it is so for
/// each of these parts. It expects a FloatGuard.
class VaryingSpace {
public:
  /// Throws InputError for an unknown or unused parameter, and for a fault that no value mends.
  VaryingSpace(std::vector<Space> spaces, std::string parameter, const Allowance& allowance);
  VaryingSpace(const VaryingSpace&) = delete;
  VaryingSpace& operator=(const VaryingSpace&) = delete;

  [[nodiscard]] std::size_t size() const { return spaces_.size(); }
  [[nodiscard]] const std::vector<Space>& spaces() const { return spaces_; }
  [[nodiscard]] const FreeSpace& part(std::size_t index) const { return *parts_[index]; }
  /// The value that the parameter came with.
  [[nodiscard]] const Expression& own() const { return own_; }

  /// Both borrow the object.
  [[nodiscard]] PointTest test() const;
  [[nodiscard]] PointTest test_of(std::size_t index) const;

  /// The orders at the ends of quasi sections hold only around one value. This makes it `value`.
  void refer_to(const Rational& value);

  /// The stretch around a suitable value, to which the object must refer.
  [[nodiscard]] Range range_around(const Rational& start, const Bounds& bounds, int digits,
                                   const Allowance& allowance) const;

private:
  [[nodiscard]] Space with_value(std::size_t index, const Expression& value) const;
  [[nodiscard]] std::unique_ptr<const FreeSpace> freed(std::size_t index) const;
  [[nodiscard]] std::string labelled(std::size_t index, const std::string& message) const;

  std::vector<Space> spaces_;
  std::string parameter_;
  Allowance inner_;
  Expression own_;
  std::vector<std::unique_ptr<const FreeSpace>> parts_;
};

} // namespace ecspline::detail
