#include "threshold/wronskian_form.hpp"

#include "enclose/piece.hpp"
#include "enclose/subdivide.hpp"
#include "number/budget.hpp"
#include "number/precision.hpp"
#include "section/end_series.hpp"
#include "threshold/minors.hpp"

// A Taylor form of the Wronskian in both the place and the parameter: "The last step to a
// degenerate section" in docs/proofs.md. It is centred at the far end of the stretch, and at an
// end or the middle of the interval for a piece next to it. Its terms then need not cancel, however
// small the Wronskian is at that corner.

namespace ecspline::detail {
namespace {

using InParameter = Series<MpInterval>;
using InBoth = Series<InParameter>;

constexpr std::size_t parameter_order = 4;

InBoth differentiated(const InBoth& a, std::size_t times, std::size_t order) {
  const auto term = [&](std::size_t k) {
    Rational factor = 1;
    for (std::size_t j = 1; j <= times; ++j) {
      factor *= static_cast<long>(k + j);
    }
    return a.coefficient(k + times) * constant(a.value(), factor);
  };
  InBoth result(term(0), order);
  for (std::size_t k = 1; k <= order && k + times < a.size(); ++k) {
    result.append(term(k));
  }
  return result;
}

/// The order of the zero that the Wronskian has at this end, if the section's orders are whole.
std::optional<std::size_t> zeros_at(const EndExpansion& end) {
  Rational sum = 0;
  long usual = 0;
  for (const EndFunction& function : end.basis) {
    if (!function.order.is_whole()) {
      return std::nullopt;
    }
    sum += function.order.number() - ++usual;
  }
  return end.chart.root == 1 && sum >= 0 && sum <= 64 ? std::optional(sum.get_num().get_ui())
                                                      : std::nullopt;
}

class WronskianForm {
public:
  WronskianForm(const Patch& patch, const std::string& parameter, const Stretch& stretch, long bits,
                double& work)
      : patch_(patch), parameter_(parameter), far_(stretch.far, bits), all_(stretch.values(bits)),
        back_(hull(MpInterval(bits), MpInterval(Rational(-stretch.span()), bits))), work_(work) {
    // If the generators are nearly dependent at `far`, the remainder must be as small as that.
    const auto size_at = [&](const MpInterval& value) {
      return magnitude_exponent(expanded(constant(far_, Rational(3, 7)), value, 0, 0)[0][0]);
    };
    const long lost = size_at(MpInterval(stretch.near, bits)) - size_at(far_);
    order_ = static_cast<std::size_t>(std::clamp(10 + lost / 3, 10L, 128L));
  }

  Step<Piece> visit(const Piece& piece) {
    if (piece.depth < 2) {
      return Step<Piece>::cut(piece.halves());
    }
    const bool left = piece.begin == 0;
    const bool at_end = left || piece.end == 1;
    // The Wronskian is most often least at an end or in the middle.
    const auto is_corner = [](const Rational& place) { return is_integer(2 * place); };
    const MpInterval centre = constant(far_, is_corner(piece.begin) ? piece.begin
                                             : is_corner(piece.end) ? piece.end
                                                                    : piece.middle());
    const EndExpansion* end =
        at_end ? patch_.form->degenerate_end(left ? End::left : End::right) : nullptr;
    const std::optional<std::size_t> zeros = end != nullptr ? zeros_at(*end) : 0;
    const InBoth on_line = zeros ? expanded(centre, all_, *zeros, parameter_order)
                                 : undefined(InBoth(InParameter(far_, 0), 0));
    if (end != nullptr && !is_defined(on_line)) {
      return is_quasi_chebyshev(*end, piece) ? Step<Piece>::settled()
                                             : Step<Piece>::cut(piece.halves());
    }
    // No cut helps if the form fails at the centre alone.
    const MpInterval zero = constant(far_, 0);
    if (!has_sign(expanded(centre, far_, *zeros, parameter_order - 1), on_line, *zeros, zero)) {
      return Step<Piece>::stop();
    }
    const MpInterval places = hull(constant(far_, piece.begin), constant(far_, piece.end));
    const std::size_t order = *zeros + order_;
    return has_sign(expanded(centre, far_, order, parameter_order - 1),
                    expanded(places, all_, order, parameter_order), *zeros, places - centre)
               ? Step<Piece>::settled()
               : Step<Piece>::cut(piece.halves());
  }

private:
  /// Entry [j][k] is Taylor coefficient j in the fraction of the length, and k in the parameter.
  InBoth expanded(const MpInterval& fraction, const MpInterval& value, std::size_t order,
                  std::size_t value_order) {
    const SectionForm& form = *patch_.form;
    const std::size_t n = form.dimension;
    const InParameter variable = InParameter::variable(value, value_order);
    const Environment<InParameter> environment{variable, {{parameter_, variable}}};
    const InParameter length = evaluate(patch_.length, environment);
    const InParameter t = length * InParameter(fraction, value_order);
    const std::vector<InBoth> functions =
        taylor_series(form.functions, environment, {evaluate(patch_.left, environment) + t, t},
                      order + n - 1 + form.derivative);
    work_ += static_cast<double>((order + n) * (order + n) * (value_order + 1) * (n << n));
    Matrix<InBoth> rows(n, n, InBoth(variable, order));
    for (std::size_t j = 0; j < n; ++j) {
      if (!is_defined(functions[j])) {
        return undefined(InBoth(variable, order));
      }
      for (std::size_t i = 0; i < n; ++i) {
        rows(i, j) = differentiated(functions[j], i + form.derivative, order);
      }
    }
    const InBoth in_x = expanded_determinant(rows);
    InBoth result(in_x[0], order);
    for (InParameter power = length; result.size() <= order; power = power * length) {
      result.append(in_x.coefficient(result.size()) * power);
    }
    return result;
  }

  /// Of the Wronskian over offset^zeros, for all `offsets` from the centre and the whole stretch.
  /// The last coefficient in each variable comes from `all_over`, as Lagrange's remainder.
  [[nodiscard]] bool has_sign(const InBoth& centre, const InBoth& all_over, std::size_t zeros,
                              const MpInterval& offsets) const {
    if (!is_defined(centre) || !is_defined(all_over)) {
      return false;
    }
    const std::size_t last = all_over.order();
    MpInterval sum = all_over[zeros].coefficient(parameter_order);
    for (std::size_t k = parameter_order; k-- > 0;) {
      std::vector<MpInterval> terms;
      terms.reserve(last + 1);
      for (std::size_t j = 0; j <= last; ++j) {
        terms.push_back((j < last || last == zeros ? centre : all_over)[j].coefficient(k));
      }
      sum = StretchPolynomial(std::move(terms)).over(offsets, zeros) + back_ * sum;
    }
    return is_nonzero(sign(sum));
  }

  [[nodiscard]] bool is_quasi_chebyshev(const EndExpansion& end, const Piece& piece) const {
    const Environment<MpInterval> box{all_, {{parameter_, all_}}};
    const MpInterval distance = constant(all_, piece.length()) * evaluate(patch_.length, box);
    return EndPiece<MpInterval>(end.chart, box, distance).is_quasi_chebyshev(end.basis);
  }

  const Patch& patch_;
  const std::string& parameter_;
  MpInterval far_;
  MpInterval all_;
  /// The offsets of the stretch from `far`.
  MpInterval back_;
  double& work_;
  /// In the place, past the zeros at an end.
  std::size_t order_ = 0;
};

} // namespace

bool keeps_wronskian(const Patch& patch, const std::string& parameter, const Stretch& stretch,
                     long bits, double& work, const Allowance& allowance) {
  constexpr long depth = 12;
  if (patch.form->dimension > max_expanded_order) {
    return false;
  }
  WronskianForm form(patch, parameter, stretch, whole_words(bits + 3 * stretch.closeness), work);
  return subdivide(Piece{}, {budget::stretch_cuts, depth}, allowance,
                   [&](const Piece& piece) { return form.visit(piece); })
      .complete();
}

} // namespace ecspline::detail
