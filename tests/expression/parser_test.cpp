#include "expression/edge.hpp"
#include "expression/limits.hpp"
#include "expression/parser.hpp"
#include "number/symbolic.hpp"

#include <ecspline/error.hpp>

#include <boost/test/unit_test.hpp>

#include <array>
#include <random>
#include <string>
#include <utility>
#include <vector>

using namespace ecspline;
using namespace ecspline::detail;

namespace {

using Pairs = std::vector<std::pair<std::string, std::string>>;

Expression parse(const std::string& text) {
  static const std::vector<std::string> names{"T", "beta", "w", "β"};
  return parse_expression(text, {&names});
}

void check_readings(const Pairs& cases) {
  for (const auto& [text, expected] : cases) {
    BOOST_TEST_CONTEXT(text) {
      BOOST_TEST(to_text(parse(text)) == expected);
    }
  }
}

void check_refusals(const Pairs& cases) {
  for (const auto& [text, expected] : cases) {
    std::string cause = "accepted";
    try {
      parse(text);
    } catch (const InputError& error) {
      cause = error.cause();
    }
    BOOST_TEST(cause.find(expected) != std::string::npos, text.substr(0, 40) << " gave " << cause);
    BOOST_TEST(cause.size() < 400U);
  }
}

std::string repeated(const std::string& text, std::size_t count) {
  std::string result;
  for (; count > 0; --count) {
    result += text;
  }
  return result;
}

/// Compares without the printer, which is what the round trip tests.
bool same_tree(const Expression& a, const Expression& b) {
  if (a.op() != b.op()) {
    return false;
  }
  switch (a.op()) {
  case Op::number:
    return a.number() == b.number();
  case Op::parameter:
    return a.name() == b.name();
  case Op::call:
    return a.function() == b.function() && same_tree(a.left(), b.left());
  case Op::negate:
    return same_tree(a.left(), b.left());
  default:
    return a.depth() == 1 || (same_tree(a.left(), b.left()) && same_tree(a.right(), b.right()));
  }
}

Expression random_tree(std::mt19937& random, int depth) {
  const auto below = [&](int bound) { return static_cast<int>(random() % unsigned(bound)); };
  switch (below(depth == 0 ? 3 : 10)) {
  case 0: {
    const Rational numerator = below(41) - 20;
    return Expression(Rational(numerator / (1 + below(40))));
  }
  case 1:
    return Expression::symbol(std::array{Op::pi, Op::e, Op::x, Op::t}.at(random() % 4));
  case 2:
    return Expression::parameter("β");
  case 3:
    return -random_tree(random, depth - 1);
  case 4: {
    const auto function = static_cast<Function>(below(function_count));
    return call_at_edge(function, random_tree(random, depth - 1));
  }
  default:
    const std::array ops{Op::add, Op::subtract, Op::multiply, Op::divide, Op::power};
    const Op op = ops.at(random() % ops.size());
    const Expression left = random_tree(random, depth - 1);
    const Expression right = random_tree(random, depth - 1);
    const bool zero =
        (left.is_number() && left.number() == 0) || (right.is_number() && right.number() == 0);
    return !zero && op == Op::power ? binary_at_edge(op, left, right)
                                    : Expression::binary(zero ? Op::add : op, left, right);
  }
}

} // namespace

BOOST_AUTO_TEST_SUITE(parser)

BOOST_AUTO_TEST_CASE(operators_bind_as_in_mathematics) {
  BOOST_TEST((parse("-x^2").op() == Op::negate));
  check_readings({{"2^3^2", "512"},
                  {"-2^2", "-4"},
                  {"(-2)^2", "4"},
                  {"2^-2", "0.25"},
                  {"1 - 2 - 3", "-4"},
                  {"12/2/3", "2"},
                  {"1/2*x", "0.5*x"},
                  {"2+3*4", "14"},
                  {"2*-x", "2*(-x)"},
                  {"--x", "x"},
                  {"x-(t-1)", "x - (t - 1)"},
                  {"cos(x)^2", "cos(x)^2"}});
}

BOOST_AUTO_TEST_CASE(only_numbers_are_folded) {
  check_readings({{"0*x", "0*x"},
                  {"x^1", "x^1"},
                  {"4^(1/2)", "4^0.5"},
                  {"0^0", "1"},
                  {"(-1)^(10^30+1)", "-1"},
                  {"(-2/3)^-3", "-3.375"}});
}

BOOST_AUTO_TEST_CASE(numbers_are_exact) {
  BOOST_TEST(parse("0.1").number() == Rational(1, 10));
  BOOST_TEST(parse("3.14159265358979323").number() ==
             Rational("314159265358979323/100000000000000000"));
  BOOST_TEST(parse("(-4+10^-300+4)*1e300").number() == 1);
  BOOST_TEST(parse("1e-5000*10^5000").number() == 1);
  const std::string long_decimal = "0." + repeated("1234567", 10000);
  BOOST_TEST((to_text(parse(long_decimal)) == long_decimal));
  check_readings({{".5", "0.5"},
                  {"5.", "5"},
                  {"010", "10"},
                  {"1E3", "1000"},
                  {"1e−3", "0.001"},
                  {"0e999999999999999999999", "0"},
                  {"9223372036854775808", "9223372036854775808"},
                  {"93e17", "9.3e18"},
                  {"12.5e-20", "1.25e-19"},
                  {"1/1024", "1/1024"},
                  {"10^100000", "1e100000"}});
}

BOOST_AUTO_TEST_CASE(spellings_mean_the_same) {
  check_readings({{"x**2", "x^2"},
                  {"x²", "x^2"},
                  {"x¹⁰", "x^10"},
                  {"x⁻¹", "x^(-1)"},
                  {"2x", "2*x"},
                  {"2x²", "2*x^2"},
                  {"3π/2", "3*pi/2"},
                  {"2πx", "2*pi*x"},
                  {"Pi", "pi"},
                  {"x cos x", "x*cos(x)"},
                  {"x^2 cos x", "x^2*cos(x)"},
                  {"x^2cos(x)", "x^2*cos(x)"},
                  {"x^2(1-x)", "x^2*(1 - x)"},
                  {"cos 2x", "cos(2*x)"},
                  {"cos w x", "cos(w*x)"},
                  {"cos x²", "cos(x^2)"},
                  {"cos x sin x", "cos(x)*sin(x)"},
                  {"cos x · sin x", "cos(x)*sin(x)"},
                  {"cos x + 1", "cos(x) + 1"},
                  {"exp -x", "exp(-x)"},
                  {"e^x cos x", "e^x*cos(x)"},
                  {"exp(x/2) cos x", "exp(x/2)*cos(x)"},
                  {"2e^x", "2*e^x"},
                  {"e^{2x}", "e^(2*x)"},
                  {"ln x", "log(x)"},
                  {"Sin[x]", "sin(x)"},
                  {"arctan(x)", "atan(x)"},
                  {"sin^2(x)", "sin(x)^2"},
                  {"sin²x", "sin(x)^2"},
                  {"√x", "sqrt(x)"},
                  {"−2\u00A0×\u2009β", "-2*β"},
                  {"T(1+x)(1–x)", "T*(1 + x)*(1 - x)"},
                  {"𝑥", "x"}});
}

BOOST_AUTO_TEST_CASE(ambiguous_spellings_show_both_readings) {
  check_refusals({{"1/2x", "(1/2)*x or 1/(2*x)"},
                  {"1 + 1/2 pi", "(1/2)*pi or 1/(2*pi)"},
                  {"x/2(x+1)", "(x/2)*(x+1) or x/(2*(x+1))"},
                  {"cos x/2", "cos(x)/2 or cos(x/2)"},
                  {"cos 2x/3", "cos(2x)/3 or cos(2x/3)"},
                  {"cos w*x", "cos(w)*x or cos(w*x)"},
                  {"cos x/√2", "cos(x)/√2 or cos(x/√2)"},
                  {"cos x*sqrt(2)", "cos(x)*sqrt(2) or cos(x*sqrt(2))"},
                  {"cos 2 log x", "cos(2)*log x or cos(2*log x)"},
                  {"cos x e^x", "cos(x)*e^x or cos(x*e^x)"},
                  {"√2x", "√(2)*x or √(2*x)"},
                  {"e^2x", "(e^2)*x or e^(2*x)"},
                  {"e^-w x", "(e^-w)*x or e^(-w*x)"},
                  {"x^2w", "(x^2)*w or x^(2*w)"},
                  {"sin^-1(x)", "1/sin(...) or asin(...)"},
                  {"tan⁻¹x", "1/tan(...) or atan(...)"}});
}

BOOST_AUTO_TEST_CASE(unknown_names_get_the_nearest) {
  check_refusals({{"coss(x)", "unknown function 'coss'; did you mean 'cos'?"},
                  {"sqtr x", "did you mean 'sqrt'?"},
                  {"erf(x)", "the functions are sqrt, exp"},
                  {"btea", "unknown parameter 'btea'; did you mean 'beta'?"},
                  {"xcosx", "did you mean 'x*cos(x)'?"},
                  {"cos2x", "did you mean 'cos(2*x)'?"},
                  {"cos(wx)", "did you mean 'w*x'?"},
                  {"X", "did you mean 'x'?"},
                  {"q", "the parameters are T, beta, w, β"}});
}

BOOST_AUTO_TEST_CASE(no_other_function_is_suggested) {
  for (const std::string name : {"acot", "acoth", "asec", "acsch", "sinc", "sind", "sign", "sqr",
                                 "expm1", "exp2", "log1p", "log3", "atan2", "atn", "ctg", "sh"}) {
    check_refusals({{name + "(x)", "; the functions are "}});
  }
  check_refusals({{"log2x", "'log2x'; the parameters are"}, {"log2 x", "'(' after log2"}});
}

BOOST_AUTO_TEST_CASE(code_is_read_as_meant) {
  check_readings({{"np.cos(x) + numpy.arcsinh(x)", "cos(x) + asinh(x)"},
                  {"math.pi*math.e*Math.PI*M_PI", "pi*e*pi*pi"},
                  {"std::pow(x, 3)*std::numbers::pi", "x^3*pi"},
                  {"np.power(1 - x, w + 1)", "(1 - x)^(w + 1)"},
                  {"pow(x, 2)^3", "(x^2)^3"},
                  {"std::fabs(x)", "abs(x)"},
                  {"x.^2.*exp(-x)./(1+x)", "x^2*exp(-x)/(1 + x)"},
                  {"2.^x", "2^x"},
                  {"1.5d-3 + 1D0", "1.0015"},
                  {"sech^2 x", "sech(x)^2"},
                  {"log10(x)*log2(x)*cbrt(x)", "log10(x)*log2(x)*cbrt(x)"}});
  check_refusals({{"np.x", "unknown function 'x'"},
                  {"np.w", "unknown function 'w'"},
                  {"x.^2.^3", "(a^b)^c or a^(b^c)"},
                  {"pow(x)", "the exponent of pow"},
                  {"np.log(x, 2)", "expected ')'"}});
}

BOOST_AUTO_TEST_CASE(latex_is_read_as_it_prints) {
  check_readings(
      {{R"(\frac{1}{2-x})", "1/(2 - x)"},
       {R"(\frac12 x + \dfrac\pi2)", "0.5*x + pi/2"},
       {R"($x^{3}\cdot\tanh\left(\pi x\right)$)", "x^3*tanh(pi*x)"},
       {R"(\cos\frac{x}{2}\,\sin2x)", "cos(x/2)*sin(2*x)"},
       {R"(\sin^{2}{\left(x \right)})", "sin(x)^2"},
       {R"(\sqrt{x}\sqrt[3]{x}\sqrt[4]{x})", "sqrt(x)*cbrt(x)*x^0.25"},
       {R"(\operatorname{sech} x + \mathrm{e}^{-x})", "sech(x) + e^(-x)"},
       {R"(\log_2 x + \log_{10}(x) + \log2)", "log2(x) + log10(x) + log(2)"},
       {R"(\left|x-1\right|^3 + 2|x||1-|t||)", "abs(x - 1)^3 + 2*abs(x)*abs(1 - abs(t))"},
       {R"(\bigl\{x+1\bigr\}\times 2)", "(x + 1)*2"},
       {"\tanh(x) + \frac{1}{x}\times 2", "tanh(x) + 1/x*2"},
       {"2*\tx", "2*x"}});
  check_refusals({{R"(\sin{x}^2)", "could belong to its argument"},
                  {R"(\cos{2}x)", "could belong to its argument"},
                  {R"(2\frac{1}{2})", "ambiguous"},
                  {R"(\beta)", "could be 'beta' or 'β'"},
                  {R"(\log_3 x)", "'log_3'"},
                  {R"(\int x)", "unknown function 'int'"},
                  {R"(\frac{1})", "is missing at the end"}});
  const std::vector<std::string> names{"alpha1", "theta", "ω_0"};
  BOOST_TEST(to_text(parse_expression("\alpha_1 \theta \\omega_{0}", {&names})) ==
             "alpha1*theta*ω_0");
}

BOOST_AUTO_TEST_CASE(a_parameter_wins_over_a_new_name) {
  const std::vector<std::string> names{"abs", "an", "d", "d3", "log2", "np", "pow", "sec", "u"};
  for (const auto& [text, expected] : Pairs{{"sec(x)*abs(x)*pow(x)", "sec*x*abs*x*pow*x"},
                                            {"log2 x", "log2*x"},
                                            {"1.5d-3", "1.5*d - 3"},
                                            {"2d3", "2*d3"},
                                            {"np.*x", "np*x"},
                                            {"1 +\tan(x) +\nu", "1 + an*x + u"}}) {
    BOOST_TEST(to_text(parse_expression(text, {&names})) == expected);
  }
  // Where the parameters are not known, whatever could be one still is.
  BOOST_TEST(to_text(parse_expression("2d-3 + sec pi + sec(1)")) == "2*d - 3 + sec*pi + sec(1)");
}

BOOST_AUTO_TEST_CASE(dots_stand_for_a_run_of_powers) {
  const auto listed = [](const std::string& text) {
    std::string result;
    try {
      for (const Expression& generator : parse_generators(text)) {
        result += (result.empty() ? "" : ", ") + to_text(generator);
      }
    } catch (const InputError& error) {
      return error.cause();
    }
    return result;
  };
  for (const char* text : {"1, x, ..., x^4", "1, x, x², …, x⁴", R"(\{1, x, \dots, x^{4}\})",
                           "1,...,x**4", "1, x, . . . , pow(x, 4)", "1, ..., x^2, ... x^4"}) {
    BOOST_TEST(listed(text) == "1, x, x^2, x^3, x^4");
  }
  BOOST_TEST(listed("1, (t-1), ..., (t-1)^3, cos t") == "1, t - 1, (t - 1)^2, (t - 1)^3, cos(t)");
  for (const char* text : {"1, x^2, ..., x^6", "x, x^3, ..., x^7", "1, cos x, ..., cos 3x",
                           "1, x, ..., t^3", "1, x, ..., x^n", "1, x, ...", "..., x^3",
                           "1, x^3, ..., x^2", "1, ..., x^4, x^6", "1, x, ..., x^5/120"}) {
    BOOST_TEST(listed(text).find("is not a run of powers") != std::string::npos, text);
  }
  BOOST_TEST(listed("1, x, ..., x^1e30").find("too many generators") != std::string::npos);
}

BOOST_AUTO_TEST_CASE(a_constant_at_the_edge_of_a_domain_is_decided,
                     *boost::unit_test::precondition([](auto) { return Symbolic::available(); })) {
  check_readings({{"sqrt(sin(pi))", "0"},
                  {"sin(pi)^(3/2)", "0"},
                  {"acos(sin(1)^2 + cos(1)^2)", "0"},
                  {"asin(-sqrt(2)^2/2)", "asin(-1)"},
                  {"acosh(tan(pi/4))", "0"},
                  {"sqrt(asinh(-3/4) + log(2))", "0"},
                  {"sqrt(sin(pi) - 1e-200)", "sqrt(sin(pi) - 1e-200)"},
                  {"sqrt(0*log(sin(pi)))", "sqrt(0*log(sin(pi)))"}});
}

BOOST_AUTO_TEST_CASE(malformed_text_is_refused) {
  check_refusals({{" ", "empty"},
                  {"1+", "a value is missing"},
                  {"(x", "')' is missing"},
                  {"(x]", "expected ')'"},
                  {"x)", "closes no bracket"},
                  {"1 000", "expected an operator"},
                  {"1.2.3", "expected an operator"},
                  {"0,5", "decimals are written with a point"},
                  {"cos", "the argument of cos is missing"},
                  {"x$2", "unexpected character '$'"},
                  {"x\xFF", "UTF-8"},
                  {"NaN", "not a finite number"},
                  {"-inf", "not a finite number"},
                  {"x/(1-1)", "division by zero"},
                  {"0^-1", "division by zero"}});
}

BOOST_AUTO_TEST_CASE(limits_hold) {
  BOOST_TEST(parse(repeated("sin(", max_nesting) + "x" + repeated(")", max_nesting)).depth() ==
             max_nesting + 1);
  BOOST_TEST(parse("0" + repeated("+1", 20000)).number() == 20000);
  BOOST_TEST(to_text(parse(repeated("-", 20001) + "x")) == "-x");
  check_refusals({{"9^9^9", "100000 digits"},
                  {"1e999999999", "100000 digits"},
                  {"1e-99999999999999999999999", "100000 digits"},
                  {"10^100001", "100000 digits"},
                  {"1e60000*1e60000", "100000 digits"},
                  {repeated("7", 300000), "100000 digits"},
                  {"0" + repeated("+0*2^300000", 1000), "too many very long numbers"},
                  {repeated("(", max_nesting + 1) + "x" + repeated(")", max_nesting + 1), "200"},
                  {repeated("sin ", 20000) + "x", "nested too deeply"},
                  {repeated("x^", 20000) + "x", "nested too deeply"},
                  {repeated("sin^", 20000), "nested too deeply"},
                  {"x" + repeated("+x", 20000), "too long"}});
}

BOOST_AUTO_TEST_CASE(generators_are_split_at_commas) {
  for (const char* text : {"1, (1-x)^2, cos x", "{1, (1-x)^2, cos x}", "(1),(1-x)^2,cos x"}) {
    const std::vector<Expression> generators = parse_generators(text);
    BOOST_TEST_REQUIRE(generators.size() == 3U);
    BOOST_TEST(to_text(generators[1]) == "(1 - x)^2");
  }
  for (const char* text : {"1,,x", "1, x,", "{1, x", "1, cos(x, 2)"}) {
    BOOST_CHECK_THROW(parse_generators(text), InputError);
  }
}

BOOST_AUTO_TEST_CASE(substitution_folds_again) {
  const auto three_for_w = [](const Expression& leaf) {
    return leaf.op() == Op::parameter ? std::optional(Expression(Rational(3))) : std::nullopt;
  };
  const Expression result = substitute(parse("cos(-w^2*t) + (w + 1)"), three_for_w);
  BOOST_TEST(to_text(result) == "cos(-9*t) + 4");
  BOOST_TEST((result.uses_t() && !result.uses_x() && !result.uses_parameters()));
  BOOST_CHECK_THROW(substitute(parse("1/(w-3)"), three_for_w), InputError);
}

BOOST_AUTO_TEST_CASE(printed_trees_parse_back) {
  for (unsigned seed = 0; seed < 5000; ++seed) {
    std::mt19937 random(seed);
    const Expression tree = random_tree(random, 5);
    const std::string text = to_text(tree);
    BOOST_TEST_REQUIRE(same_tree(parse(text), tree), text);
  }
}

BOOST_AUTO_TEST_CASE(decimals_match_their_value_and_parse_back) {
  for (unsigned seed = 0; seed < 5000; ++seed) {
    std::mt19937_64 random(seed);
    const unsigned long bits = random();
    const unsigned long digits = bits >> (random() % 64);
    const long exponent = static_cast<long>(random() % 61) - 30;
    Rational expected = digits;
    for (long k = 0; k < std::abs(exponent); ++k) {
      expected *= exponent < 0 ? Rational(1, 10) : Rational(10);
    }
    const Expression number = parse(std::to_string(digits) + 'e' + std::to_string(exponent));
    BOOST_TEST_REQUIRE(number.number() == expected);
    BOOST_TEST_REQUIRE(parse(to_text(-number)).number() == Rational(-expected));
  }
}

BOOST_AUTO_TEST_SUITE_END()
