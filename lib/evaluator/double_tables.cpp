#include "basis/request.hpp"
#include "evaluator/cell_fitting.hpp"
#include "evaluator/double_fitting.hpp"
#include "number/mp_tools.hpp"
#include "section/transfer.hpp"

#include <ecspline/evaluator.hpp>

#include <map>

// The tables of doubles: each interval by the fastest way that is sharp enough for it.

namespace ecspline::detail {
namespace {

constexpr NumberFormat double_format{2, std::numeric_limits<double>::digits,
                                     std::numeric_limits<double>::min_exponent,
                                     std::numeric_limits<double>::max_exponent};

/// `form` is exponential.
SectionEquation section_equation(const SectionForm& form) {
  const Environment<MpInterval> environment{MpInterval(192)};
  std::vector<SectionEquation::Root> roots;
  for (const Exponent& exponent : form.exponents) {
    roots.push_back({{to_fine_ball(evaluate(exponent.real, environment)),
                      to_fine_ball(evaluate(exponent.imaginary, environment))},
                     exponent.is_zero(),
                     exponent.oscillates,
                     exponent.multiplicity});
  }
  return {std::move(roots),
          characteristic_polynomial(form, environment, constant(environment.like, 1))};
}

/// Fills a jet of at most m rows from the one at the left knot, at a positive distance `t`.
/// On a short interval, where the generators are nearly dependent, nothing cancels this way.
void carry_jet(const FineSegment& functions, const FineBall& t, double unit,
               Matrix<FineBall>& jet) {
  const std::size_t n = functions.form->dimension;
  const Transfer<FineBall> transfer =
      section_transfer(*functions.form, Environment<FineBall>{}, FineBall{}, t);
  for (std::size_t j = 0; j < jet.columns(); ++j) {
    double factor = 1;
    for (std::size_t k = 0; k < jet.rows(); ++k, factor *= unit) {
      FineBall sum = k == 0 ? functions.jets(0, j) : FineBall{};
      for (std::size_t i = 0; i < n; ++i) {
        sum = sum + (k == 0 ? transfer.integral(0, i) : transfer.jets(k - 1, i)) *
                        functions.jets(i + 1, j);
      }
      jet(k, j) = std::isnormal(factor) ? scaled(sum, factor) : undefined(sum);
    }
  }
}

/// The double that `value` is, unless that is near an end of their range.
std::optional<double> moderate_double(const Rational& value) {
  const auto digits = [](const mpz_class& part) { return mpz_sizeinbase(part.get_mpz_t(), 2); };
  if (digits(value.get_num()) > 500 || digits(value.get_den()) > 500) {
    return std::nullopt;
  }
  return value.get_d();
}

/// Fills the tables of all derivatives interval by interval, so that each is solved once.
class DoubleTableWriter {
public:
  DoubleTableWriter(const Splines& splines, std::size_t orders, const Allowance& allowance)
      : splines_(splines), allowance_(allowance),
        tables_(orders, {{}, empty_layout(splines, double_format.digits)}),
        fitter_(tables_, allowance), runs_(splines, allowance) {}

  void add(const PlacedInterval& interval) {
    add_in_general(interval, {true, false, false});
    const bool done = add_quickly(interval);
    add_in_general(interval, {false, !done, true});
  }

  std::vector<CellTable<double>> take() { return std::move(tables_); }

private:
  using Outcome = DoubleFitter::Outcome;

  void add_in_general(const PlacedInterval& interval, const CellKinds& kinds) {
    for (std::size_t order = tables_.size(); order-- > 0;) {
      CellTable<double>& table = tables_[order];
      CellSink sink{double_format, table.layout, table.numbers.size(),
                    [&](const MpInterval& number) { table.numbers.push_back(approx(number)); }};
      fit_interval(splines_, interval, kinds, order, sink, allowance_);
    }
  }

  bool add_quickly(const PlacedInterval& interval) {
    constexpr long first_bits = 128;
    constexpr long last_bits = 1024;
    const Instance& instance = splines_.instance();
    const Patch& patch = instance.patches()[instance.patch_of(interval.index)];
    const std::optional<double> lowest = moderate_double(interval.left.above);
    const std::optional<double> highest = moderate_double(interval.right.below);
    if (!patch.form->exponential() || !fitter_.takes(patch.form->dimension + 1) || !lowest ||
        !highest || *lowest >= *highest) {
      return false;
    }
    const CellTarget target{*lowest, *highest, interval.first_function, interval.before};
    const std::size_t dimension = splines_.dimension();
    const FineSegment& fine = runs_.finely_on(interval.index);
    Outcome outcome = fine.jets.columns() <= dimension
                          ? fit(fine, target)
                          : fit({fine.form, fine.left_knot, folded(fine.coefficients, dimension),
                                 folded(fine.jets, dimension)},
                                target);
    misses_ = outcome == Outcome::needs_bits ? misses_ + 1 : 0;
    // A whole run in MPFI pays only if most of it will be needed. It keeps the bits that sufficed.
    const bool in_run = misses_ > 4;
    for (long bits = std::max(first_bits, in_run ? runs_.bits() : 0);
         outcome == Outcome::needs_bits && bits <= last_bits; bits *= 2) {
      outcome = fit(
          in_run ? folded(runs_.on(interval.index, bits), dimension)
                 : folded(splines_.functions(interval.index, bits, allowance_)->basis, dimension),
          patch.length, target);
    }
    return outcome == Outcome::fitted;
  }

  const SectionEquation& equation_of(const SectionForm& form) {
    const auto known = equations_.find(&form);
    return (known != equations_.end() ? known
                                      : equations_.emplace(&form, section_equation(form)).first)
        ->second;
  }

  Outcome fit(const FineSegment& basis, const CellTarget& target) {
    const SectionEquation& equation = equation_of(*basis.form);
    const std::size_t size = basis.coefficients.columns();
    const FineBall start = to_fine_ball(to_interval(Ball{target.lowest, 0}) -
                                        evaluate_like(basis.left_knot, MpInterval(256)));
    ExponentialJets jets(equation, basis.coefficients);
    const Outcome outcome =
        fitter_.fit(equation, size, target, [&](double x, double unit, Matrix<FineBall>& jet) {
          jets.fill(start + exact_sum(x, -target.lowest), unit, jet);
        });
    if (outcome != Outcome::needs_bits || equation.polynomial() ||
        tables_.size() > equation.dimension() ||
        equation.rate() * (target.highest - target.lowest) > 4) {
      return outcome;
    }
    return fitter_.fit(equation, size, target, [&](double x, double unit, Matrix<FineBall>& jet) {
      carry_jet(basis, start + exact_sum(x, -target.lowest), unit, jet);
    });
  }

  Outcome fit(const Segment& basis, const Expression& length, const CellTarget& target) {
    const SectionEquation& equation = equation_of(*basis.form);
    const long bits = basis.coefficients(0, 0).bits();
    const MpInterval left = evaluate_like(basis.left_knot, MpInterval(2 * bits));
    const auto distance = [&](double x) { return to_interval(Ball{x, 0}) - left; };
    const FineBall start = to_fine_ball(distance(target.lowest));
    ExponentialJets jets(equation, basis.coefficients, evaluate_like(length, MpInterval(bits)));
    const Outcome outcome = fitter_.fit(
        equation, basis.size(), target, [&](double x, double unit, Matrix<FineBall>& jet) {
          jets.fill(start + exact_sum(x, -target.lowest), unit, jet);
        });
    if (outcome != Outcome::needs_bits) {
      return outcome;
    }
    // On a short interval, the generators of a large section cancel by more than a FineBall holds.
    return fitter_.fit(
        equation, basis.size(), target, [&](double x, double unit, Matrix<FineBall>& jet) {
          const NumberMatrix rows = basis.derivatives(MpInterval(distance(x), bits), 0, jet.rows());
          for (std::size_t k = 0; k < jet.rows(); ++k) {
            const MpInterval factor = power_of_two(std::ilogb(unit) * static_cast<long>(k));
            for (std::size_t j = 0; j < jet.columns(); ++j) {
              jet(k, j) = to_fine_ball(rows(k, j) * factor);
            }
          }
        });
  }

  const Splines& splines_;
  const Allowance& allowance_;
  std::vector<CellTable<double>> tables_;
  DoubleFitter fitter_;
  BasisRuns runs_;
  std::map<const SectionForm*, SectionEquation> equations_;
  /// The intervals in a row for which FineBalls were too coarse.
  std::size_t misses_ = 0;
};

} // namespace

std::vector<DoubleTable> fit_double_tables(const Basis& basis, int max_derivative,
                                           const EvaluatorOptions& options) {
  const FloatGuard guard;
  const Allowance allowance = allowance_of(options);
  const Splines& splines = Splines::of(basis);
  DoubleTableWriter writer(splines, valid_derivative(max_derivative) + 1, allowance);
  for_each_placed_interval(splines, double_format.digits, allowance,
                           [&](const PlacedInterval& interval) { writer.add(interval); });
  std::vector<DoubleTable> tables;
  for (CellTable<double>& table : writer.take()) {
    tables.push_back(indexed(std::move(table)));
  }
  return tables;
}

} // namespace ecspline::detail
