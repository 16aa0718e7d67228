#pragma once

#include "basis/end_values.hpp"
#include "enclose/piece.hpp"
#include "enclose/subdivide.hpp"
#include "number/budget.hpp"
#include "number/mp_tools.hpp"

#include <functional>

// Polynomials that stand for the functions of a Segment on parts of its interval.

namespace ecspline::detail {

/// A part of an interval, by distances from its left knot.
struct ModelSpan {
  MpInterval centre;
  /// At least the distance from the centre to any point of `box`, but for rounding.
  MpInterval radius;
  /// Holds the centre, and every point at which the model is to be valid.
  MpInterval box;

  /// A piece of the part that starts at `from` and has this length.
  static ModelSpan of(const Piece& piece, const MpInterval& from, const MpInterval& length);
};

/// A part that holds `span`, if that reaches or nearly reaches an end with a power that is not
/// whole.
std::optional<EndReach> rough_end_near(const SectionForm& form, const ModelSpan& span);

struct ModelDemand {
  /// The error of function j, and the sum of the widths of its terms, are each below
  /// 2^tolerances[j].
  std::vector<long> tolerances;
  /// The most terms beyond the dimension of the section, which a polynomial section does not need.
  std::size_t further_terms = 0;
};

enum class ModelFit : std::uint8_t { close, too_long, needs_bits };

/// For |s| <= 1, each function at centre + s radius is within its error of a polynomial in s.
struct SegmentModel {
  ModelFit fit = ModelFit::close;
  /// Row k: the coefficients of s^k. These and the errors are empty unless the model is close.
  NumberMatrix terms{};
  Numbers errors{};
};

/// Of one derivative of `functions`, with as few terms as will do. `demand_at` is told its values
/// at the centre.
SegmentModel segment_model(const Segment& functions, const ModelSpan& span, std::size_t derivative,
                           const std::function<ModelDemand(const Numbers& values)>& demand_at);

[[noreturn]] void throw_too_many_models(const Allowance& allowance);

/// Subdivides within the budget of one interval, past which it throws UndecidedError. Returns false
/// if `visit` stops.
template <class Part, class Visit>
bool cover_interval(Part whole, const Allowance& allowance, const Visit& visit) {
  const Subdivision<Part> result =
      subdivide(std::move(whole), {.cuts = budget::interval_models}, allowance, visit);
  if (result.coverage == Coverage::out_of_cuts) {
    throw_too_many_models(allowance);
  }
  return result.complete();
}

} // namespace ecspline::detail
