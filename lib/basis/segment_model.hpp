#pragma once

#include "basis/segment.hpp"
#include "enclose/taylor_model.hpp"

#include "number/allowance.hpp"

#include <functional>

namespace ecspline::detail {

/// Whether everything in `size` is at most, in magnitude, the lower end of `limit`.
bool within(const MpInterval& size, const MpInterval& limit);

MpInterval power_of_two(long exponent);

/// The polynomials on the right or the left half of [-1, 1], stretched to the whole. Row k holds
/// the coefficients of s^k.
NumberMatrix halved(NumberMatrix terms, bool right);

/// A part of an interval, by distances from its left knot.
struct ModelSpan {
  MpInterval centre;
  /// At least the distance from the centre to any point of `box`, but for rounding.
  MpInterval radius;
  /// Holds the centre, and every point at which the model is to be valid.
  MpInterval box;
};

/// Polynomials in s = (t - centre) / radius, each with a bound of its error for |s| <= 1.
class SegmentModel {
public:
  /// Of one derivative of `functions`, with `count` terms and Lagrange's remainder. On a span that
  /// reaches a degenerate end, the terms past the bounded derivatives are zero.
  SegmentModel(const Segment& functions, const ModelSpan& span, std::size_t derivative,
               std::size_t count);

  [[nodiscard]] std::size_t term_count() const { return forms_.front().degree(); }
  [[nodiscard]] std::size_t size() const { return forms_.size(); }
  [[nodiscard]] const MpInterval& term(std::size_t k, std::size_t function) const {
    return forms_[function][k];
  }
  /// A column for each function.
  [[nodiscard]] NumberMatrix terms() const;
  /// Symmetric about zero.
  [[nodiscard]] MpInterval error(std::size_t function) const {
    return symmetric_hull(term(term_count(), function));
  }

  /// Whether each function's error is within its tolerance. If not, the span is too long.
  [[nodiscard]] bool is_close(const Numbers& tolerances) const;
  /// The same for the widths of the first `count` terms. If not, the precision is too low.
  [[nodiscard]] bool is_sharp(const Numbers& tolerances, std::size_t count) const;
  /// Moves the highest terms into the errors, for as long as those stay within the tolerances.
  void shorten(const Numbers& tolerances);

private:
  std::vector<TaylorModel<MpInterval>> forms_;
};

/// Calls `visit` with models, and their spans, that tile the part from `from` to `to` in order,
/// with errors and widths up to 2^tolerance. Returns false, at any stage, if that needs more
/// precision.
bool cover_with_models(const Segment& functions, const MpInterval& from, const MpInterval& to,
                       std::size_t derivative, long tolerance, const Allowance& allowance,
                       const std::function<void(const SegmentModel&, const ModelSpan&)>& visit);

/// Counts the models tried on one interval, and throws UndecidedError when they are too many.
void count_model(std::size_t& tried, const Allowance& allowance);

} // namespace ecspline::detail
