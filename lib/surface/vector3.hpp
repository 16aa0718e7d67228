#pragma once

#include "number/ieee.hpp"

#include <array>
#include <cmath>
#include <optional>

namespace ecspline::detail {

struct Vector3 {
  double x = 0;
  double y = 0;
  double z = 0;

  Vector3& operator+=(const Vector3& other) { return *this = *this + other; }
  [[nodiscard]] std::array<double, 3> array() const { return {x, y, z}; }

  friend Vector3 operator+(const Vector3& a, const Vector3& b) {
    return {a.x + b.x, a.y + b.y, a.z + b.z};
  }
  friend Vector3 operator-(const Vector3& a, const Vector3& b) {
    return {a.x - b.x, a.y - b.y, a.z - b.z};
  }
  friend Vector3 operator*(double factor, const Vector3& a) {
    return {factor * a.x, factor * a.y, factor * a.z};
  }
  friend Vector3 operator/(const Vector3& a, double divisor) {
    return {a.x / divisor, a.y / divisor, a.z / divisor};
  }
  friend Vector3 cross(const Vector3& a, const Vector3& b) {
    return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
  }
  friend double length(const Vector3& a) { return std::hypot(a.x, a.y, a.z); }

  /// Nothing unless it is finite, and longer than `noise`.
  [[nodiscard]] std::optional<Vector3> unit(double noise = 0) const {
    const double size = length(*this);
    return size > noise && is_finite(size) && is_finite(x + y + z) ? std::optional(*this / size)
                                                                   : std::nullopt;
  }
};

} // namespace ecspline::detail
