#include "number/ball.hpp"

namespace ecspline::detail {

Ball constant(const Ball& like, const Rational& value) {
  const mpz_srcptr numerator = value.get_num_mpz_t();
  const mpz_srcptr denominator = value.get_den_mpz_t();
  if (mpz_sizeinbase(numerator, 2) > 53 || mpz_sizeinbase(denominator, 2) > 53) {
    return to_ball(MpInterval(value, 64));
  }
  if (is_integer(value)) {
    return constant(like, mpz_get_si(numerator));
  }
  // Both convert exactly, so the quotient is rounded once.
  const double mid =
      static_cast<double>(mpz_get_si(numerator)) / static_cast<double>(mpz_get_si(denominator));
  return {mid, ball::roundoff * std::abs(mid)};
}

Ball pi(const Ball& /*like*/) {
  // The double nearest to pi, and half the spacing of doubles there.
  return {0x1.921fb54442d18p+1, 0x1p-52};
}

Ball square(const Ball& a) {
  // A product of wide balls reaches below the true minimum, often below 0.
  return a.rad * 0x1p10 <= std::abs(a.mid) + 0x1p-400 ? a * a : to_ball(square(to_interval(a)));
}

Ball elementary(Function function, const Ball& a) {
  return to_ball(elementary(function, to_interval(a)));
}

Ball hull(const Ball& a, const Ball& b) {
  if (!is_defined(a) || !is_defined(b)) {
    return undefined(a);
  }
  const double mid = a.mid / 2 + b.mid / 2;
  const double reach = std::max(std::abs(a.mid - mid) + a.rad, std::abs(b.mid - mid) + b.rad);
  return {mid, ball::round_up(reach)};
}

MpInterval to_interval(const Ball& a) {
  assert(is_well_formed(a));
  MpInterval result(64);
  if (!is_defined(a)) {
    return undefined(result);
  }
  MpInterval spread(64);
  mpfi_interv_d(spread.get(), -a.rad, a.rad);
  mpfi_add_d(result.get(), spread.get(), a.mid);
  return result;
}

Ball to_ball(const MpInterval& a) {
  const double mid = approx(a);
  if (!is_defined(a) || !is_finite(mid)) {
    return undefined(Ball{});
  }
  MpInterval offset(64);
  mpfi_sub_d(offset.get(), a.get(), mid);
  const double rad = magnitude(offset);
  return {mid, rad == 0 ? 0 : ball::round_up(rad)};
}

} // namespace ecspline::detail
