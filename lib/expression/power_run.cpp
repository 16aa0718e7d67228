#include "expression/power_run.hpp"

#include "expression/limits.hpp"
#include "expression/text.hpp"

#include <ecspline/error.hpp>

namespace ecspline::detail {
namespace {

bool is_whole_power(const Expression& term) {
  return term.op() == Op::power && term.right().is_whole();
}

std::optional<Rational> exponent_over(const Expression& base, const Expression& term) {
  if (term.is(1)) {
    return Rational(0);
  }
  if (to_text(term) == to_text(base)) {
    return Rational(1);
  }
  return is_whole_power(term) && to_text(term.left()) == to_text(base)
             ? std::optional(term.right().number())
             : std::nullopt;
}

} // namespace

std::vector<Expression> powers_between(std::span<const Expression> before,
                                       std::span<const Expression> after) {
  const auto refusal = [&](const std::string& cause) {
    return InputError(in_quotes((before.empty() ? "" : to_text(before.back()) + ", ") + "..." +
                                (after.empty() ? "" : ", " + to_text(after.front()))) +
                      " is not a run of powers such as '1, x, ..., x^5': " + cause +
                      "; write the generators out");
  };
  if (before.empty() || after.empty()) {
    throw refusal("it needs a first and a last term");
  }
  const Expression& last = after.front();
  if (!is_whole_power(last) || last.is_constant()) {
    throw refusal("its last term is not a power with a whole number as its exponent");
  }
  const Expression& base = last.left();
  const Rational& highest = last.right().number();
  const std::optional<Rational> lowest = exponent_over(base, before.back());
  if (!lowest || *lowest >= highest) {
    throw refusal("its first term is not a lower power of " + in_quotes(to_text(base)));
  }
  // A neighbour that is a power too shows the step.
  std::optional<Rational> step;
  if (const auto previous =
          before.size() > 1 ? exponent_over(base, before[before.size() - 2]) : std::nullopt) {
    step = *lowest - *previous;
  } else if (const auto next = after.size() > 1 ? exponent_over(base, after[1]) : std::nullopt;
             next && *next > highest) {
    step = *next - highest;
  }
  if (step && *step != 1) {
    throw refusal("the exponents next to it do not rise by 1");
  }
  std::vector<Expression> powers;
  // One past the limit is enough for the caller to refuse the list.
  for (Rational k = *lowest + 1; k < highest && powers.size() <= max_section_dimension; ++k) {
    powers.push_back(k == 1 ? base : raised(base, Expression(k)));
  }
  return powers;
}

} // namespace ecspline::detail
