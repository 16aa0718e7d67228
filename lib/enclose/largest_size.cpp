#include "enclose/largest_size.hpp"

#include "enclose/subdivide.hpp"
#include "number/budget.hpp"
#include "number/mp_tools.hpp"

namespace ecspline::detail {
namespace {

/// The bounds are to agree to this many bits.
constexpr long tight_bits = 10;

/// The larger of the number `kept` and of an upper bound of |values|, which are defined.
MpInterval raised_to(const MpInterval& kept, const MpInterval& values) {
  constexpr long bound_bits = 64;
  return upper_end(MpInterval(hull(kept, symmetric_hull(values)), bound_bits));
}

/// Of the polynomial on [-1, 1]^2 whose coefficient of s^i r^j is entry (i, j).
struct PolynomialSpread {
  /// Holds its values.
  MpInterval values;
  /// Bounds of what halving each axis would shrink: the terms that are not linear.
  std::array<MpInterval, 2> bends;
  /// The values at the corner where the linear part is largest in size.
  MpInterval corner;

  explicit PolynomialSpread(const Matrix<MpInterval>& terms) : values(terms(0, 0)), corner(values) {
    const auto opposes = [&](const MpInterval& slope) {
      return (sign(slope) == Sign::negative) != (sign(terms(0, 0)) == Sign::negative);
    };
    const bool low_s = terms.rows() > 1 && opposes(terms(1, 0));
    const bool low_r = terms.columns() > 1 && opposes(terms(0, 1));
    for (std::size_t k = 1; k < terms.rows() * terms.columns(); ++k) {
      const std::size_t i = k / terms.columns();
      const std::size_t j = k % terms.columns();
      const MpInterval size = symmetric_hull(terms(i, j));
      values = values + size;
      corner = (low_s && i % 2 == 1) != (low_r && j % 2 == 1) ? corner - terms(i, j)
                                                              : corner + terms(i, j);
      for (std::size_t axis = 0; axis < 2 && i + j > 1; ++axis) {
        bends[axis] = (axis == 0 ? i : j) > 0 ? bends[axis] + size : bends[axis];
      }
    }
  }
};

struct NearPolynomial {
  Matrix<MpInterval> terms;
  MpInterval error;

  /// Moves the last rows into the error, as long as they add up to no more than `allowed`.
  void drop_small_rows(const MpInterval& allowed) {
    std::size_t rows = terms.rows();
    MpInterval dropped;
    for (; rows > 1; --rows) {
      MpInterval more = dropped;
      for (std::size_t j = 0; j < terms.columns(); ++j) {
        more = more + symmetric_hull(terms(rows - 1, j));
      }
      if (!within(more, allowed)) {
        break;
      }
      dropped = std::move(more);
    }
    error = error + dropped;
    terms = terms.block(0, 0, rows, terms.columns());
  }
};

} // namespace

LargestSize::LargestSize(long floor) : floor_(power_of_two(floor)) {}

void LargestSize::attain(const MpInterval& value) {
  attained_ = raised_to(attained_, least_magnitude(value));
}

void LargestSize::accept(const MpInterval& values) {
  bound_ = raised_to(bound_, values);
}

void LargestSize::accept(const BoxPolynomial& polynomial, const MpInterval& error,
                         const Allowance& allowance) {
  const auto visit = [&](const NearPolynomial& part) {
    const PolynomialSpread spread(part.terms);
    attain(part.terms(0, 0) + part.error);
    attain(spread.corner + part.error);
    const MpInterval values = spread.values + part.error;
    if (is_low(values) || within(spread.bends[0] + spread.bends[1], slack())) {
      accept(values);
      return Step<NearPolynomial>::settled();
    }
    const bool across = !within(spread.bends[1], upper_end(spread.bends[0]));
    NearPolynomial along{across ? part.terms.transposed() : part.terms, part.error};
    along.drop_small_rows(slack() * power_of_two(-5));
    std::array<NearPolynomial, 2> halves{
        {{halved(along.terms, false), along.error}, {halved(along.terms, true), along.error}}};
    // The higher half goes first, since it may spare the other.
    if (within(halves[0].terms(0, 0), least_magnitude(halves[1].terms(0, 0)))) {
      std::swap(halves[0], halves[1]);
    }
    return Step<NearPolynomial>::cut(std::move(halves));
  };
  const NearPolynomial whole{coefficients(polynomial), error};
  if (!subdivide(whole, {budget::polynomial_cuts}, allowance, visit).complete()) {
    accept(PolynomialSpread(whole.terms).values + error);
  }
}

void LargestSize::note_noise(const MpInterval& noise) {
  if (is_defined(noise)) {
    noise_ = raised_to(noise_, noise);
  }
}

bool LargestSize::is_low(const MpInterval& values) const {
  return within(values, raised_to(floor_, attained_ + attained_ * power_of_two(-tight_bits)));
}

MpInterval LargestSize::resolution() const {
  return raised_to(floor_, attained_ * power_of_two(-tight_bits));
}

MpInterval LargestSize::slack() const {
  // Below the noise, halving would never end.
  return raised_to(noise_ * power_of_two(2), resolution() * power_of_two(-3));
}

bool LargestSize::is_sharp() const {
  return within(noise_ * power_of_two(5), resolution());
}

} // namespace ecspline::detail
