#include "certificate/reading.hpp"

#include "expression/constant.hpp"
#include "section/absolute_value.hpp"

#include <fmt/format.h>

namespace ecspline::detail::certificate {
namespace {

constexpr std::size_t most_roots = 64;

/// Empty for a function that has no spectrum, or too large a one.
using Maybe = std::optional<Spectrum>;

Spectrum polynomials(std::size_t count) {
  return {{Root{}, count}};
}

std::size_t count_of(const Spectrum& spectrum) {
  std::size_t sum = 0;
  for (const auto& [root, count] : spectrum) {
    sum += count;
  }
  return sum;
}

Maybe of_sum(Maybe a, const Maybe& b) {
  if (!a || !b) {
    return std::nullopt;
  }
  for (const auto& [root, count] : *b) {
    (*a)[root] = std::max((*a)[root], count);
  }
  return count_of(*a) <= most_roots ? a : std::nullopt;
}

Maybe of_product(const Maybe& a, const Maybe& b) {
  if (!a || !b) {
    return std::nullopt;
  }
  Spectrum result;
  for (const auto& [p, p_count] : *a) {
    for (const auto& [q, q_count] : *b) {
      Root root = p;
      for (const auto& [unit, factor] : q) {
        root[unit] += factor;
      }
      std::erase_if(root, [](const auto& term) { return term.second == 0; });
      result[root] = std::max(result[root], p_count + q_count - 1);
    }
  }
  return of_sum(Spectrum{}, result);
}

struct Reader {
  const Environment<ExactRational>& exact;
  Reading& reading;

  [[nodiscard]] std::optional<Rational> rational(const Expression& value) const {
    return value.is_constant() ? evaluate(value, exact).value : std::nullopt;
  }

  [[nodiscard]] Maybe of_call(Function function, const Expression& line) const {
    const bool turns = function == Function::cos || function == Function::sin;
    const bool paired = turns || function == Function::cosh || function == Function::sinh;
    if ((!paired && function != Function::exp) || spectrum(line) != polynomials(2)) {
      return std::nullopt;
    }
    const std::optional<Rational> rate =
        taylor_series({line}, exact, {exact.like, exact.like}, 1)[0].coefficient(1).value;
    if (rate && *rate == 0) {
      return polynomials(1);
    }
    const std::pair<bool, std::string> unit{turns, rate ? "" : to_text(line)};
    reading.lines.emplace(unit.second, line);
    const Rational factor = rate.value_or(1);
    Spectrum result{{Root{{unit, factor}}, 1}};
    if (paired) {
      result.emplace(Root{{unit, -factor}}, 1);
    }
    return result;
  }

  [[nodiscard]] Maybe of_power(const Expression& base, const Expression& exponent) const {
    if (base.op() == Op::e) {
      return of_call(Function::exp, exponent);
    }
    const std::optional<Rational> times = rational(exponent);
    const Maybe factor = spectrum(base);
    if (!factor || !times || !is_integer(*times) || *times < 0 || *times >= most_roots) {
      return std::nullopt;
    }
    Maybe result = polynomials(1);
    for (long k = 0; k < *times; ++k) {
      result = of_product(result, factor);
    }
    return result;
  }

  [[nodiscard]] Maybe spectrum(const Expression& f) const {
    if (f.is_constant()) {
      return polynomials(1);
    }
    switch (f.op()) {
    case Op::negate:
      return spectrum(f.left());
    case Op::add:
    case Op::subtract:
      return of_sum(spectrum(f.left()), spectrum(f.right()));
    case Op::multiply:
      return of_product(spectrum(f.left()), spectrum(f.right()));
    case Op::divide:
      return f.right().is_constant() ? spectrum(f.left()) : std::nullopt;
    case Op::power:
      return of_power(f.left(), f.right());
    case Op::call:
      return of_call(f.function(), f.left());
    default:
      return polynomials(2);
    }
  }

  [[nodiscard]] bool is_constant(const Expression& f) const {
    if (f.is_constant() || f.depth() == 1) {
      return f.is_constant();
    }
    const auto is_zero = [&](const Expression& part) { return rational(part) == Rational(0); };
    const bool product = f.op() == Op::multiply;
    return (product && is_zero(f.left())) ||
           ((product || f.op() == Op::power) && is_zero(f.right())) ||
           std::ranges::all_of(f.operands(), [&](const Expression& g) { return is_constant(g); });
  }

  void measure(const Expression& f) const {
    if (f.op() == Op::power && f.right().is_whole()) {
      reading.operations += 2 * mpz_sizeinbase(f.right().number().get_num_mpz_t(), 2);
    } else if (f.op() == Op::call || f.op() == Op::power) {
      // The checker writes most functions with a few others.
      reading.operations += 3;
      reading.calls += 1;
    } else if (f.depth() > 1) {
      reading.operations += 1;
    }
    for (const Expression& operand : f.operands()) {
      measure(operand);
    }
  }
};

} // namespace

void refuse(const std::string& cause) {
  throw UndecidedError("no certificate can be made: " + cause);
}

Expression blurred(const Expression& expression) {
  if (expression.depth() == 1) {
    return expression;
  }
  Expression result = expression.mapped(blurred);
  if (result.calls(Function::log2) || result.calls(Function::log10) ||
      result.calls(Function::cbrt) || result.calls(Function::acos) ||
      result.calls(Function::acosh)) {
    const Expression pi = Expression::symbol(Op::pi);
    return result * (pi / Expression::symbol(Op::pi));
  }
  return result;
}

Reading read_section(const Section& section, const Environment<ExactRational>& exact) {
  Reading reading{.generators = {}, .uses_length = !section.with_length_name.empty()};
  const Reader reader{exact, reading};
  std::vector<Expression>& generators = reading.generators;
  generators.reserve(section.generators.size());
  Maybe roots = polynomials(1);
  for (const Expression& written : section.written()) {
    roots = of_sum(roots, reader.spectrum(generators.emplace_back(blurred(written))));
    reader.measure(written);
  }
  const auto constant =
      std::ranges::find_if(generators, [&](const Expression& g) { return reader.is_constant(g); });
  if (constant == generators.end()) {
    refuse("a section has no generator that is written as a constant");
  }
  reading.constant = static_cast<std::size_t>(constant - generators.begin());
  if (roots && count_of(*roots) == generators.size()) {
    reading.roots = std::move(*roots);
  }
  reading.can_shift =
      std::ranges::none_of(generators, &Expression::uses_x) ||
      (!reading.roots.empty() && std::ranges::none_of(generators, &Expression::uses_t));
  reading.has_abs = std::ranges::any_of(generators, has_varying_abs);
  return reading;
}

void require_clear_domains(const Expression& expression, const Bindings& bindings) {
  constexpr std::size_t deepest = 1500;
  constexpr long bits = 1024;
  if (expression.depth() == 1) {
    return;
  }
  if (expression.depth() > deepest) {
    refuse("an expression is nested too deeply for the checker");
  }
  const auto is_unclear = [&](const Expression& part) {
    if (!part.is_constant()) {
      return false;
    }
    const Expression value = blurred(bindings.bind(part, {}));
    return !is_defined(evaluate_like(value, ExactRational{})) &&
           !is_nonzero(sign(evaluate_like(value, MpInterval(bits))));
  };
  // The checker takes a cube root as a power, so it needs the sign there too.
  if (std::ranges::any_of(domain_conditions(expression), is_unclear, &DomainCondition::value) ||
      any_call(expression, [&](const Expression& call) {
        return call.calls(Function::cbrt) && is_unclear(call.left());
      })) {
    refuse(fmt::format("the checker cannot tell that {} is defined", brief_text(expression)));
  }
}

bool needs_narrow_argument(Function function) {
  constexpr std::array tame{Function::sqrt, Function::cbrt,  Function::abs,
                            Function::log,  Function::log2,  Function::log10,
                            Function::atan, Function::asinh, Function::acosh};
  return std::ranges::find(tame, function) == tame.end();
}

} // namespace ecspline::detail::certificate
