#include "enclose/taylor_model.hpp"
#include "expression/evaluate.hpp"
#include "expression/parser.hpp"
#include "number/ball.hpp"
#include "number/float_guard.hpp"
#include "number/powers.hpp"

#include <boost/test/unit_test.hpp>

#include <random>

using namespace ecspline::detail;

namespace {

template <class T>
T value_of(const char* text, const T& p) {
  return evaluate(parse_constant(text), Environment<T>{p, {{"p", p}}});
}

/// Returns how many enclosures were defined.
template <class T>
int require_enclosures_hold(const T& like) {
  std::mt19937 random(7);
  int defined = 0;
  for (const char* text :
       {"p^7 - 3*p^2", "1/(1 + p^2)", "exp(-40*p)*sin(3*p)", "log(2 + cos(p))/p",
        "sqrt(p)*atan(p^2)", "tanh(exp(p))", "exp(exp(p^3))", "abs(p - 1)*tan(p)"}) {
    for (int round = 0; round < 25; ++round) {
      const Rational from = Rational(static_cast<long>(random() % 300) - 60) / 64;
      const Rational span = Rational(static_cast<long>(1 + random() % 9)) >> (random() % 9);
      const auto found =
          value_of(text, TaylorModel<T>::between(from, from + span, like, 1 + random() % 7));
      defined += is_defined(found) ? 1 : 0;
      for (long step = -4; step <= 4 && is_defined(found); ++step) {
        const MpInterval s(Rational(step) / 4, 400);
        MpInterval held(400);
        for (std::size_t k = found.terms().size(); k-- > 0;) {
          held = held * s + to_interval(found.terms()[k]);
        }
        const MpInterval truth = value_of(text, MpInterval(from + span * (step + 4) / 8, 400));
        BOOST_REQUIRE_MESSAGE(is_defined(truth) && sign(held - truth) == Sign::unknown,
                              text << " from " << from << " over " << span);
      }
    }
  }
  return defined;
}

template <class T>
T wavy(const T& x) {
  return elementary(Function::sin, x * constant(x, 3)) / (constant(x, 2) + square(x)) - x;
}

template <class T>
void check_forms_hold_values(const T& like) {
  std::mt19937 random(7);
  for (int round = 0; round < 200; ++round) {
    const Rational centre = Rational(static_cast<long>(random() % 400) - 200) / 100;
    const Rational radius = two_to_the(-2 - static_cast<long>(random() % 8));
    const Rational offset = radius * (static_cast<long>(random() % 21) - 10) / 10;
    const T middle = constant(like, centre);
    const T piece = middle + symmetric_hull(constant(like, radius));
    // The two orders need not match.
    auto form = TaylorModel<T>::expanded(wavy(Series<T>::variable(middle, random() % 5)),
                                         wavy(Series<T>::variable(piece, random() % 6)),
                                         constant(like, radius));
    if (form.degree() > 0 && round % 2 == 0) {
      form.shorten();
    }
    const MpInterval held = to_interval(form.over(constant(like, Rational(offset / radius))));
    const MpInterval value = wavy(MpInterval(Rational(centre + offset), 400));
    BOOST_TEST((is_defined(held) && mpfi_is_inside(value.get(), held.get()) > 0));
  }
}

} // namespace

BOOST_AUTO_TEST_SUITE(taylor_models)

BOOST_AUTO_TEST_CASE(hold_the_function_at_every_point) {
  BOOST_TEST(require_enclosures_hold(Ball{}) > 110);
  BOOST_TEST(require_enclosures_hold(MpInterval(100)) > 110);
}

BOOST_AUTO_TEST_CASE(keep_what_cancels) {
  const auto p = TaylorModel<Ball>::between(1, 2, Ball{}, 14);
  BOOST_TEST(magnitude(value_of("cosh(p)^2 - sinh(p)^2 - 1", p)) < 1e-9);
}

BOOST_AUTO_TEST_CASE(are_undefined_if_one_point_is) {
  const auto p = TaylorModel<Ball>::between(-1, 3, Ball{}, 5);
  for (const char* text : {"1/p", "0*log(p)", "sqrt(p)^0", "tan(p)", "0*exp(1e12*p)"}) {
    BOOST_TEST(!is_defined(value_of(text, p)), text);
  }
}

BOOST_AUTO_TEST_CASE(taylor_forms_hold_every_value_on_their_piece) {
  const FloatGuard guard;
  check_forms_hold_values(Ball{});
  check_forms_hold_values(MpInterval(100));
}

BOOST_AUTO_TEST_CASE(a_taylor_form_proves_a_sign_that_plain_intervals_lose) {
  using Taylor = Series<MpInterval>;
  const auto gap = [](const Taylor& x) { return x - elementary(Function::sin, x); };
  const MpInterval offsets = hull(MpInterval(), MpInterval(Rational(1, 2), 53));
  const Taylor whole = gap(Taylor::variable(offsets, 5));
  const MpInterval radius(Rational(1, 2), 53);
  const auto form =
      TaylorModel<MpInterval>::expanded(gap(Taylor::variable(MpInterval(), 4)), whole, radius);
  BOOST_TEST((sign(whole) == Sign::unknown));
  BOOST_TEST(form.leading_blurred() == 3U);
  BOOST_TEST((sign(form.over(offsets / radius, 3)) == Sign::positive));
}

BOOST_AUTO_TEST_CASE(a_taylor_form_is_undefined_where_its_function_may_be) {
  const FloatGuard guard;
  const Series<Ball> centre(Ball{1, 0}, 1);
  const Series<Ball> whole(undefined(Ball{}), 2);
  BOOST_TEST(!is_defined(TaylorModel<Ball>::expanded(centre, whole, Ball{1, 0})));
}

BOOST_AUTO_TEST_SUITE_END()
