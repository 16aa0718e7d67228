#pragma once

#include "basis/segment.hpp"
#include "spline/instance.hpp"

#include <ecspline/basis.hpp>

namespace ecspline::detail {

/// An exact point, placed among the knots.
struct Site {
  /// As given, and with the values of the parameters put in.
  Expression written;
  Expression x;
  std::size_t interval = 0;
  /// The distance from the left knot of the interval.
  Expression t;
  /// The number of the knot that it equals, if any.
  std::optional<std::size_t> knot;

  /// Which end of the interval that knot is.
  [[nodiscard]] End end() const {
    return t.is_number() && t.number() == 0 ? End::left : End::right;
  }
};

/// The sign of a - b, for constants. Throws UndecidedError if it cannot be proved.
Sign compare_constants(const Expression& a, const Expression& b);

/// With the values of the parameters put in. Throws InputError unless it is a defined number.
Expression bound_value(const Instance& instance, const Exact& number, const Place& place = {});

/// A point outside the domain wraps around in a closed space, and else throws InputError.
Site locate(const Instance& instance, const Exact& x, Side side);

/// As locate(), but the ends of a closed space are not joined: the interval always holds `x`, and
/// no point wraps around.
Site locate_in_period(const Instance& instance, const Exact& x, Side side);

const Expression& interval_length(const Instance& instance, std::size_t interval);

LocalPoint local_point(const Instance& instance, const Site& site, long bits);

/// A part of one interval, by distances from its left knot.
struct IntervalPart {
  std::size_t interval = 0;
  Expression from;
  Expression to;
  /// Whether `from` is the left knot, and `to` the right one.
  bool from_start = true;
  bool to_end = true;
};

struct DomainPath {
  /// In increasing order.
  std::vector<IntervalPart> parts;
  bool reversed = false;
};

DomainPath path_between(const Instance& instance, const Exact& from, const Exact& to);

} // namespace ecspline::detail
