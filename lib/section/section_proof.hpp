#pragma once

#include "enclose/subdivide.hpp"
#include "enclose/taylor_model.hpp"
#include "number/allowance.hpp"
#include "number/budget.hpp"
#include "number/precision.hpp"
#include "section/end_series.hpp"
#include "section/finding.hpp"
#include "section/patch_basis.hpp"

// Proves that the tested space V of a patch is an EC space on its closed interval: cut it into
// pieces that are EC for a simple reason, and test the space that joins them smoothly. Next to an
// end where it degenerates, read quasi-Chebyshev for EC.

namespace ecspline::detail {

/// Tests the space that joins these pieces with all their derivatives.
template <class T>
using Join = std::function<Findings(const std::vector<const LocalBasis<T>*>& pieces)>;

/// The test on pieces in a row. A failure on any first part of them is a failure of the section.
template <class T>
Findings test_pieces(const std::vector<const LocalBasis<T>*>& pieces, const Join<T>& join) {
  Findings found = join(pieces);
  for (std::optional<Finding>* finding : {&found.failure, &found.open}) {
    if (*finding) {
      *finding = Finding{.kind = Finding::Kind::section_entry, .value = (*finding)->value};
    }
  }
  return found;
}

/// With real exponents V is EC everywhere; otherwise on any interval shorter than pi over the
/// highest frequency, because its operator is a product of factors that are disconjugate there.
template <IntervalNumber T>
Findings prove_exponential(const Patch& patch, const Environment<T>& environment,
                           const Join<T>& join) {
  const SectionForm& form = *patch.form;
  const T length = evaluate(patch.length, environment);
  const T most_turns = constant(length, static_cast<long>(form.dimension) - 1);
  double half_turns = 0;
  for (const Exponent& exponent : form.exponents) {
    if (!exponent.oscillates) {
      continue;
    }
    const T turns = evaluate(exponent.imaginary, environment) * length / pi(length);
    // Then one of V's waves has n zeros.
    if (sign(turns - most_turns) == Sign::positive || sign(turns + most_turns) == Sign::negative) {
      return {.failure = Finding{.kind = Finding::Kind::too_long, .value = to_interval(length)}};
    }
    half_turns = std::max(half_turns, magnitude(turns));
  }
  if (half_turns < 1) {
    return {};
  }
  if (!(half_turns < 2 * static_cast<double>(form.dimension))) {
    return {.open = Finding{.kind = Finding::Kind::too_long, .value = to_interval(length)}};
  }
  // More pieces than half turns; the margin keeps their local bases well conditioned.
  const auto count = static_cast<long>(half_turns * 1.25) + 1;
  const auto test = [&](const Rational& share) {
    const LocalBasis<T> basis =
        section_basis(form, environment, constant(length, 0),
                      length * constant(length, Rational(share / count)), Scale::unit_integral);
    return test_pieces<T>({static_cast<std::size_t>(count), &basis}, join);
  };
  Findings found = test(1);
  if (!found.failure && found.open) {
    // The length may be a later zero of a determinant, with a plain failure before it.
    found.failure = test(Rational(15, 16)).failure;
  }
  return found;
}

/// For any generators: a piece is EC if the leading minors of W(x) W(middle)^-1 stay positive on
/// it, as they are the Wronskians of a nested basis.
template <IntervalNumber T>
class WronskianProof {
public:
  WronskianProof(const Patch& patch, const Environment<T>& environment, const Join<T>& join,
                 const Allowance& allowance)
      : form_(*patch.form), environment_(environment), join_(join), allowance_(allowance),
        left_(evaluate(patch.left, environment)), length_(evaluate(patch.length, environment)) {
    const long bits = precision(length_);
    const auto n = static_cast<long>(form_.dimension);
    // Higher orders help where the generators are nearly dependent, which is when bits are needed.
    terms_ = static_cast<std::size_t>(std::min(bits / 12, 12L) + n / 2);
    const long pieces =
        bits <= 64 ? budget::wronskian_pieces : budget::wronskian_piece_bits / std::max(bits, 256L);
    limits_ = {static_cast<double>(std::max(pieces * 36 / std::max(n * n, 36L), 8L)),
               std::min(bits - 8, budget::piece_depth)};
  }

  Findings run() {
    ends_.push_back(derivatives_at(0));
    const T first = determinant(wronskian_part(form_, ends_[0]));
    left_sign_ = sign(first);
    if (left_sign_ == Sign::unknown) {
      return {.open = finding(Finding::Kind::wronskian_at_end, first, {0, 0})};
    }
    const T last = determinant(wronskian_part(form_, derivatives_at(1)));
    if (sign(last) == Sign::unknown) {
      return {.open = finding(Finding::Kind::wronskian_at_end, last, {1, 1})};
    }
    if (sign(last) != left_sign_) {
      return {.failure = finding(Finding::Kind::wronskian_changes, last, {1, 1})};
    }
    const Subdivision<Piece> done =
        subdivide(Piece{}, limits_, allowance_, [&](const Piece& piece) { return visit(piece); });
    if (found_.failure) {
      return found_;
    }
    if (!done.complete()) {
      const auto wronskian = [&](const T& place) {
        return determinant(
            wronskian_part(form_, basis_derivatives(form_, environment_, position(place))));
      };
      found_.open =
          finding(Finding::Kind::wronskian_inside, wronskian(fractions(*done.last)), *done.last);
      // From 256 bits on the Taylor order is at its highest, so only rounding could improve.
      found_.open->out_of_pieces =
          done.coverage == Coverage::out_of_cuts && precision(length_) >= 256 &&
          known_bits(wronskian(constant(length_, done.last->middle()))) > 64;
    }
    const Findings joined = test_covered();
    return joined.failure || !found_.open ? joined : found_;
  }

  /// The ends of the pieces that run() proved EC, from 0 on.
  [[nodiscard]] const std::vector<Rational>& cuts() const { return cuts_; }

private:
  static Finding finding(Finding::Kind kind, const T& value, const Piece& piece) {
    return {.kind = kind, .value = to_interval(value), .piece = piece};
  }

  [[nodiscard]] Position<T> position(const T& fraction) const {
    const T t = fraction * length_;
    return {left_ + t, t};
  }

  [[nodiscard]] Matrix<T> derivatives_at(const Rational& fraction) const {
    const Position<T> place = position(constant(length_, fraction));
    if (const bool at_left = fraction == 0; at_left || fraction == 1) {
      return end_derivatives(form_, environment_, at_left ? End::left : End::right, place);
    }
    return basis_derivatives(form_, environment_, place);
  }

  /// For a piece with a degenerate end; empty for any other.
  [[nodiscard]] std::optional<bool> is_quasi_ec(const Piece& piece) const {
    const EndExpansion* left = piece.begin == 0 ? form_.degenerate_end(End::left) : nullptr;
    const EndExpansion* right = piece.end == 1 ? form_.degenerate_end(End::right) : nullptr;
    if (left == nullptr && right == nullptr) {
      return std::nullopt;
    }
    if (left != nullptr && right != nullptr) {
      return false;
    }
    const EndExpansion& end = left != nullptr ? *left : *right;
    const EndPiece<T> near(end.chart, environment_,
                           constant(length_, Rational(piece.end - piece.begin)) * length_);
    return near.is_quasi_chebyshev(end.basis) &&
           std::ranges::all_of(end.conditions, [&](const EndFunction& value) {
             poll(allowance_);
             return near.keeps_sign(value);
           });
  }

  [[nodiscard]] T fractions(const Piece& piece) const {
    return hull(constant(length_, piece.begin), constant(length_, piece.end));
  }

  /// Pieces are settled from left to right, so `ends_` comes in order.
  Step<Piece> visit(const Piece& piece) {
    const std::size_t n = form_.dimension;
    const std::size_t top = form_.derivative + n - 1 + terms_;
    const Matrix<T> middle = derivative_matrix(
        form_.functions, environment_, position(constant(length_, piece.middle())), top - 1);
    const T wronskian = determinant(wronskian_part(form_, middle));
    if (is_nonzero(sign(wronskian)) && sign(wronskian) != left_sign_) {
      found_.failure =
          finding(Finding::Kind::wronskian_changes, wronskian, {piece.middle(), piece.end});
      return Step<Piece>::stop();
    }
    const std::optional<bool> at_end = is_quasi_ec(piece);
    if (at_end ? !*at_end
               : !is_ec(piece, middle,
                        derivative_matrix(form_.functions, environment_, position(fractions(piece)),
                                          top))) {
      return Step<Piece>::cut(piece.halves());
    }
    ends_.push_back(derivatives_at(piece.end));
    cuts_.push_back(piece.end);
    return Step<Piece>::settled();
  }

  /// Encloses each entry of W(x) W(middle)^-1 by a Taylor model, in units of the radius.
  bool is_ec(const Piece& piece, const Matrix<T>& middle, const Matrix<T>& over) const {
    // Defined derivatives also prove the generators smooth, for every value of a free parameter.
    if (!std::all_of(over.data(), over.data() + over.rows() * over.columns(),
                     [](const T& entry) { return is_defined(entry); })) {
      return false;
    }
    const std::size_t n = form_.dimension;
    const Matrix<T> identity = Matrix<T>::identity(n, length_);
    const Matrix<T> inverse = solve(wronskian_part(form_, middle), identity);
    const Matrix<T> higher = middle.block(form_.derivative + n, 0, terms_ - 1, n) * inverse;
    const Matrix<T> remainder = over.block(form_.derivative + terms_, 0, n, n) * inverse;
    const T radius = constant(length_, Rational((piece.end - piece.begin) / 2)) * length_;
    std::vector<T> weights{constant(radius, 1)};
    for (std::size_t k = 1; k <= terms_; ++k) {
      weights.push_back(weights.back() * radius / constant(radius, static_cast<long>(k)));
    }
    Matrix<T> ratio = identity;
    for (std::size_t i = 0; i < n; ++i) {
      for (std::size_t j = 0; j < n; ++j) {
        std::vector<T> terms = weights;
        for (std::size_t k = 0; k < terms_; ++k) {
          terms[k] = terms[k] * (i + k < n ? identity(i + k, j) : higher(i + k - n, j));
        }
        terms.back() = terms.back() * remainder(i, j);
        ratio(i, j) = TaylorModel<T>(std::move(terms)).range();
      }
    }
    for (std::size_t k = 0; k < n; ++k) {
      if (sign(ratio(k, k)) != Sign::positive) {
        return false;
      }
      eliminate_below(ratio, k);
    }
    return true;
  }

  [[nodiscard]] Findings test_covered() const {
    if (ends_.size() < 3) {
      return {};
    }
    std::vector<LocalBasis<T>> bases;
    bases.reserve(ends_.size());
    std::vector<const LocalBasis<T>*> pieces;
    for (std::size_t k = 1; k < ends_.size(); ++k) {
      Transfer<T> transfer = transfer_between(form_, ends_[k - 1], ends_[k]);
      transfer.integral = {}; // Any positive scale of the local bases gives the same signs.
      pieces.push_back(&bases.emplace_back(local_basis(std::move(transfer))));
    }
    return test_pieces(pieces, join_);
  }

  const SectionForm& form_;
  const Environment<T>& environment_;
  const Join<T>& join_;
  const Allowance& allowance_;
  T left_;
  T length_;
  std::size_t terms_;
  SubdivisionLimits limits_;
  Sign left_sign_ = Sign::unknown;
  /// basis_derivatives at the ends of the pieces proved so far.
  std::vector<Matrix<T>> ends_;
  std::vector<Rational> cuts_{Rational(0)};
  Findings found_;
};

template <IntervalNumber T>
Findings prove_section(const Patch& patch, const Environment<T>& environment, const Join<T>& join,
                       const Allowance& allowance) {
  if (patch.form->is_known_family()) {
    return {};
  }
  if (!patch.form->exponential()) {
    return WronskianProof<T>(patch, environment, join, allowance).run();
  }
  return patch.form->oscillates() ? prove_exponential(patch, environment, join) : Findings{};
}

} // namespace ecspline::detail
