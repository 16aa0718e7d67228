#include "formula/solve.hpp"

#include "enclose/sign.hpp"
#include "expression/constant.hpp"
#include "formula/short_form.hpp"
#include "formula/written.hpp"

#include <algorithm>

// The zeros of the factors that have closed forms cut the line into cells. On a cell, a formula
// whose other factors are proved not to vanish has the sign that it has at one point.

namespace ecspline::detail {
namespace {

constexpr long solving_bits = 128;

struct SolvedFactor {
  Expression value;
  /// In the parameter, from the constant up. Empty unless it is a polynomial in it.
  std::vector<Expression> coefficients{};
  std::vector<Expression> zeros{};
  /// Whether those are all its zeros, or all from the first to the last.
  bool complete = false;
  bool complete_between = false;
};

/// Factors formulas, with each call, constant and real power as a variable of its own.
class ZeroFinder {
public:
  ZeroFinder(const std::string& parameter, const Allowance& allowance)
      : allowance_(allowance), atoms_{Expression::parameter(parameter)} {}

  std::vector<SolvedFactor> factors(const Expression& formula) {
    const Expression plain = with_variables(formula);
    // One more variable stands for the root of a discriminant.
    atoms_.emplace_back();
    std::vector<Expression> names;
    names.reserve(atoms_.size());
    for (std::size_t k = 0; k < atoms_.size(); ++k) {
      names.push_back(Expression::parameter(std::to_string(k)));
    }
    std::vector<SolvedFactor> found;
    Field::run(names, allowance_, [&](Field& field) {
      Environment<RationalFunction> environment{field.number(0)};
      for (std::size_t k = 0; k < names.size(); ++k) {
        environment.parameters.push_back({names[k].name(), field.variable(k)});
      }
      const RationalFunction value = evaluate(plain, environment);
      if (sign(value) == Sign::zero || !is_defined(value)) {
        found.push_back({formula});
        return;
      }
      for (const auto& power : value.factors().powers) {
        found.push_back(examine(field, power.first));
      }
    });
    return found;
  }

private:
  Expression with_variables(const Expression& part) {
    if (part.is_number()) {
      return part;
    }
    if (!part.operands().empty() && part.op() != Op::call &&
        (part.op() != Op::power || part.right().is_whole())) {
      return part.mapped([&](const Expression& operand) { return with_variables(operand); });
    }
    const auto index = static_cast<std::size_t>(std::ranges::find(atoms_, to_text(part), to_text) -
                                                atoms_.begin());
    if (index == atoms_.size()) {
      atoms_.push_back(part);
    }
    return Expression::parameter(std::to_string(index));
  }

  Expression written(Field& field, const RationalFunction& value) const {
    Environment<MpInterval> usual{MpInterval(solving_bits)};
    for (std::size_t k = 0; k < atoms_.size(); ++k) {
      usual.parameters.push_back({std::to_string(k), evaluate_like(atoms_[k], usual.like)});
    }
    return written_multiple(
        1, substitute(short_value(field, value, usual), [&](const Expression& leaf) {
          return std::optional(atoms_[std::stoul(leaf.name())]);
        }));
  }

  SolvedFactor examine(Field& field, const RationalFunction& factor) {
    SolvedFactor result{written(field, factor)};
    std::vector<Terms> by_degree;
    for (const auto& term : factor.terms()) {
      Powers powers = term.first;
      for (std::size_t k = 1; k < powers.size(); ++k) {
        if (powers[k] > 0 && atoms_[k].uses_parameters()) {
          find_periodic_zeros(result);
          return result;
        }
      }
      const unsigned long degree = std::exchange(powers[0], 0);
      by_degree.resize(std::max<std::size_t>(by_degree.size(), degree + 1));
      by_degree[degree].emplace(powers, term.second);
    }
    std::vector<RationalFunction> c;
    c.reserve(by_degree.size());
    result.coefficients.reserve(by_degree.size());
    for (const Terms& terms : by_degree) {
      result.coefficients.push_back(written(field, c.emplace_back(field.polynomial(terms))));
    }
    result.complete = c.size() <= 3 && is_nonzero(constant_sign(result.coefficients.back()));
    if (result.complete && c.size() == 2) {
      result.zeros = {written(field, -c[0] / c[1])};
    } else if (result.complete && c.size() == 3) {
      solve_quadratic(field, -c[1] / (c[2] + c[2]), c[0] / c[2], result);
    }
    return result;
  }

  /// The zeros are middle ± sqrt(middle^2 - product).
  void solve_quadratic(Field& field, const RationalFunction& middle,
                       const RationalFunction& product, SolvedFactor& result) {
    const RationalFunction discriminant = middle * middle - product;
    const Sign reality = constant_sign(written(field, discriminant));
    result.complete = is_nonzero(reality);
    if (reality != Sign::positive) {
      return;
    }
    const RationalFunction::Factors factors = discriminant.factors();
    RationalFunction outside = field.number(square_part(factors.unit));
    for (const auto& [factor, exponent] : factors.powers) {
      outside = outside * integer_power(factor, exponent / 2);
    }
    atoms_.back() =
        Expression::call(Function::sqrt, written(field, discriminant / square(outside)));
    const RationalFunction half_width = outside * field.variable(atoms_.size() - 1);
    result.zeros = {written(field, middle - half_width), written(field, middle + half_width)};
  }

  /// A root whose square leaves a whole number, with no small square in it.
  static Rational square_part(const Rational& value) {
    mpz_class rest = value.get_num() * value.get_den();
    Rational root(1, value.get_den());
    for (unsigned long p = 2; p < 1000; ++p) {
      for (; rest % (p * p) == 0; rest /= p * p) {
        root *= p;
      }
    }
    return root;
  }

  /// Those next to 0, for the sine or the cosine of a multiple of the parameter.
  void find_periodic_zeros(SolvedFactor& result) const {
    const bool cosine = result.value.calls(Function::cos);
    if (!cosine && !result.value.calls(Function::sin)) {
      return;
    }
    const Expression rate = written_multiple(1, result.value.left() / atoms_[0]);
    if (rate.uses_parameters() || !is_nonzero(constant_sign(rate))) {
      return;
    }
    for (long halves = cosine ? -5 : -6; halves <= 6; halves += 2) {
      result.zeros.push_back(
          halves == 0 ? Expression()
                      : written_multiple(Rational(halves) / 2, Expression::symbol(Op::pi) / rate));
    }
    result.complete_between = true;
  }

  const Allowance& allowance_;
  std::vector<Expression> atoms_;
};

class Cells {
public:
  Cells(const Theorem& theorem, const Allowance& allowance)
      : parameter_(theorem.free.front()), allowance_(allowance), formulas_(theorem.assuming),
        assumptions_(formulas_.size()) {
    formulas_.insert(formulas_.end(), theorem.conditions.begin(), theorem.conditions.end());
  }

  std::optional<Solution> solve() {
    Solution solution;
    for (const Expression& formula : formulas_) {
      for (const SolvedFactor& factor :
           factors_.emplace_back(ZeroFinder(parameter_, allowance_).factors(formula))) {
        if (!std::ranges::all_of(factor.zeros, [&](const Expression& zero) { return cut(zero); })) {
          return std::nullopt;
        }
      }
      if (factors_.size() == assumptions_) {
        solution.assumed_ends = cuts_;
      }
    }
    // For each cell that is left out, the formulas that are proved negative all over it.
    std::vector<std::vector<std::size_t>> reasons;
    for (std::size_t k = 0; k <= cuts_.size(); ++k) {
      const SolvedInterval cell{k > 0 ? std::optional(cuts_[k - 1]) : std::nullopt,
                                k < cuts_.size() ? std::optional(cuts_[k]) : std::nullopt};
      std::vector<std::size_t> negative;
      const bool positive = judge(cell, negative);
      if (!negative.empty()) {
        reasons.push_back(std::move(negative));
      } else if (positive) {
        solution.intervals.push_back(cell);
      } else {
        return std::nullopt;
      }
    }
    solution.conditions = needed(std::move(reasons));
    return solution;
  }

private:
  static Sign compare(const Expression& a, const Expression& b) {
    return to_text(a) == to_text(b) ? Sign::zero : constant_sign(a - b);
  }

  bool cut(const Expression& zero) {
    for (auto place = cuts_.begin();; ++place) {
      poll(allowance_);
      const Sign order = place == cuts_.end() ? Sign::negative : compare(zero, *place);
      if (order == Sign::negative) {
        cuts_.insert(place, zero);
      }
      if (order != Sign::positive) {
        return order != Sign::unknown;
      }
    }
  }

  /// Whether all formulas are proved positive on the cell.
  bool judge(const SolvedInterval& cell, std::vector<std::size_t>& negative) const {
    const Expression one(Rational(1));
    const Expression inside = cell.min && cell.max ? (*cell.min + *cell.max) / (one + one)
                              : cell.min           ? *cell.min + one
                                                   : cell.max.value_or(one) - one;
    bool positive = true;
    // Subdivision is tried only where the closed forms have not settled the cell.
    for (const bool subdividing : {false, true}) {
      for (std::size_t k = 0; k < formulas_.size() && !(subdividing && !negative.empty()); ++k) {
        const auto all = [&](const auto& holds) { return std::ranges::all_of(factors_[k], holds); };
        const auto plainly = [&](const SolvedFactor& factor) { return has_no_zero(factor, cell); };
        if (all(plainly) == subdividing) {
          continue;
        }
        const bool steady = all([&](const SolvedFactor& factor) {
          return plainly(factor) || is_proved_nonzero(factor, cell);
        });
        const Sign found = steady ? sign_at(formulas_[k], inside) : Sign::unknown;
        positive = positive && found == Sign::positive;
        if (found == Sign::negative) {
          negative.push_back(k);
        }
      }
    }
    return positive;
  }

  [[nodiscard]] Sign sign_at(const Expression& formula, const Expression& point) const {
    try {
      return constant_sign(with_parameter(formula, parameter_, point));
    } catch (const InputError&) {
      return Sign::unknown; // It divides by zero, which it may outside the assumptions.
    }
  }

  static bool has_no_zero(const SolvedFactor& factor, const SolvedInterval& cell) {
    if (!factor.complete_between || !cell.min || !cell.max) {
      return factor.complete;
    }
    const Expression middle = (*cell.min + *cell.max) / Expression(Rational(2));
    return constant_sign((middle - factor.zeros.front()) * (middle - factor.zeros.back())) ==
           Sign::negative;
  }

  [[nodiscard]] bool is_proved_nonzero(const SolvedFactor& factor, SolvedInterval cell) const {
    if (!cell.min || !cell.max) {
      if (factor.coefficients.empty()) {
        return false;
      }
      // Cauchy's bound on the zeros, and past the end that there is.
      const MpInterval like(solving_bits);
      MpInterval reach =
          constant(like, 2) +
          symmetric_hull(evaluate_like(cell.min.value_or(cell.max.value_or(Expression())), like));
      for (const Expression& coefficient : factor.coefficients) {
        reach = reach + symmetric_hull(evaluate_like(coefficient, like) /
                                       evaluate_like(factor.coefficients.back(), like));
      }
      constexpr long most_reach_bits = 200;
      if (magnitude_exponent(reach) > most_reach_bits) {
        return false;
      }
      const Expression bound(Rational(mpz_class(1) << magnitude_exponent(reach)));
      cell = {cell.min.value_or(-bound), cell.max.value_or(bound)};
    }
    const Expression along =
        with_parameter(factor.value, parameter_, *cell.min + Expression::symbol(Op::t));
    const Box box{.sides = {BoxSide{Expression(), *cell.max - *cell.min}, BoxSide{}}};
    const auto varies = [](const DomainCondition& condition) { return condition.value.uses_t(); };
    return std::ranges::none_of(domain_conditions(along), varies) &&
           prove_sign(along, DomainCondition::Need::nonzero, box, allowance_,
                      {.ends_may_be_zero = true})
                   .outcome == SignProof::Outcome::proved;
  }

  /// A condition can go if each cell that it rules out has another reason. The ends of such a cell
  /// are then ruled out too, by continuity.
  [[nodiscard]] std::vector<Expression>
  needed(std::vector<std::vector<std::size_t>> reasons) const {
    std::vector<Expression> kept;
    for (std::size_t k = formulas_.size(); k-- > assumptions_;) {
      if (std::ranges::count(reasons, std::vector{k}) > 0) {
        kept.insert(kept.begin(), formulas_[k]);
        continue;
      }
      for (std::vector<std::size_t>& negative : reasons) {
        std::erase(negative, k);
      }
    }
    return kept;
  }

  const std::string& parameter_;
  const Allowance& allowance_;
  std::vector<Expression> formulas_;
  std::size_t assumptions_;
  std::vector<std::vector<SolvedFactor>> factors_;
  std::vector<Expression> cuts_;
};

} // namespace

bool Solution::is_assumed(const Expression& end) const {
  return std::ranges::count(assumed_ends, to_text(end), to_text) > 0;
}

std::optional<Solution> solve_theorem(const Theorem& theorem, const Allowance& allowance) {
  try {
    return Cells(theorem, allowance).solve();
  } catch (const UndecidedError&) {
    return std::nullopt; // The conditions stand as they are.
  }
}

} // namespace ecspline::detail
