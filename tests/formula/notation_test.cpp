// Formulas as text and as LaTeX. None of this needs FLINT.
#include "expression/notation.hpp"
#include "expression/parser.hpp"
#include "plot/text.hpp"

#include <ecspline/conditions.hpp>

#include <boost/test/unit_test.hpp>

namespace ecspline::test {
namespace {

using Spellings = std::vector<std::pair<std::string, std::string>>;

} // namespace

BOOST_AUTO_TEST_SUITE(notation)

BOOST_AUTO_TEST_CASE(text_has_nothing_that_sympy_would_misread) {
  for (const auto& [typed, text] : Spellings{{"cot(0.5)", "cot(1/2)"},
                                             {"a^0.5/0.25", "a^(1/2)/(1/4)"},
                                             {"e*e^a", "exp(1)*exp(a)"},
                                             {"a/log2(3)", "a/(log(3)/log(2))"}}) {
    BOOST_TEST(detail::formula_text(detail::parse_expression(typed)) == text);
  }
}

BOOST_AUTO_TEST_CASE(latex_is_as_in_a_paper) {
  for (const auto& [typed, latex] :
       Spellings{{"beta + 2*cot(1/2)", R"(\beta + 2 \cot(1/2))"},
                 {"2*b1^2*(1 - t)^3/(b2 + 2)", R"(\frac{2 b_{1}^{2} (1 - t)^{3}}{b_{2} + 2})"},
                 {"a - (b - c)", "a - (b - c)"},
                 {"a - (-b)*c", "a + b c"},
                 {"-(a + b)", "-(a + b)"},
                 {"(-a)^2*2^b", R"((-a)^{2} \cdot 2^{b})"},
                 {"(a^b)^c", "(a^{b})^{c}"},
                 {"sin(w/2)^2 + sin(w)^(-1)", R"(\sin^{2}(w/2) + (\sin(w))^{-1})"},
                 {"exp(a/(b*c))", R"(e^{\frac{a}{b c}})"},
                 {"12*sqrt(3)", R"(12 \sqrt{3})"},
                 {"(1/2 + a)*pi", R"(\left(\frac{1}{2} + a\right) \pi)"},
                 {"nu_1*Omega*Beta*σ2", R"(\nu_{1} \Omega \mathrm{B} \sigma_{2})"},
                 {"bias_at_end + omicron", R"(\mathit{bias}_{\mathrm{at\_end}} + o)"}}) {
    BOOST_TEST(detail::latex_text(detail::parse_expression(typed)) == latex);
  }
}

BOOST_AUTO_TEST_CASE(pictures_name_parameters_in_the_same_way) {
  for (const auto& [name, label] : Spellings{{"beta", "β"},
                                             {"b2", "b₂"},
                                             {"sigma_12", "σ₁₂"},
                                             {"Gamma", "Γ"},
                                             {"a_b", "a_b"},
                                             {"_", "_"},
                                             {"w_", "w_"},
                                             {"betas", "betas"}}) {
    BOOST_TEST(detail::plot::parameter_label(name) == label);
  }
}

BOOST_AUTO_TEST_CASE(a_long_sum_is_broken_into_rows_but_not_inside_a_group) {
  std::string sum = "a";
  for (int k = 0; k < 40; ++k) {
    sum += " + a";
  }
  const auto rows = [](const std::string& latex) {
    return std::ranges::count(as_latex(Conditions{.conditions = {{"a", latex}}}), '&');
  };
  BOOST_TEST(rows(sum) > 2);
  BOOST_TEST(rows("\\frac{" + sum + "}{2}") == 1);
  BOOST_TEST(rows("\\left(" + sum + "\\right)") == 1);
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace ecspline::test
