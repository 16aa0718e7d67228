#pragma once

#include "basis/splines.hpp"

#include <ecspline/detail/cell_table.hpp>

// Cells of any section in any binary format, through MPFI.

namespace ecspline::detail {

/// A constant among the numbers of a format.
struct Neighbours {
  Rational below;
  Rational above;
  Rational nearest;
};

/// An interval, with its knots in a format and its place among the functions.
struct PlacedInterval {
  std::size_t index = 0;
  Neighbours left;
  Neighbours right;
  /// That of its cells, and how many zeros stand between it and the interval's own functions: in an
  /// open space, those of a cell must not run past the last.
  std::size_t first_function = 0;
  std::size_t before = 0;
};

/// The cells that an interval can have: an end of the domain has one of its own.
struct CellKinds {
  bool first_end = true;
  bool inside = true;
  bool last_end = true;
};

/// With no cells yet.
CellLayout empty_layout(const Splines& splines, long digits);

void for_each_placed_interval(const Splines& splines, long digits, const Allowance& allowance,
                              const std::function<void(const PlacedInterval&)>& visit);

/// Where cells go. `append` takes their numbers, each to be rounded to nearest from within its
/// enclosure, and `written` counts them.
struct CellSink {
  const NumberFormat& format;
  CellLayout& layout;
  std::size_t written;
  std::function<void(const MpInterval&)> append;
};

void fit_interval(const Splines& splines, const PlacedInterval& interval, CellKinds kinds,
                  std::size_t derivative, CellSink& sink, const Allowance& allowance);

} // namespace ecspline::detail
