#include "integral/end_integrals.hpp"

#include "expression/constant.hpp"
#include "expression/normal_form.hpp"
#include "number/allowance.hpp"
#include "number/budget.hpp"
#include "number/mp_tools.hpp"
#include "number/precision.hpp"
#include "section/end_series.hpp"

#include <fmt/format.h>

#include <map>

namespace ecspline::detail {
namespace {

/// The sum of terms[k] s^(exponent + k / root), where s runs from 0 at the end to 1 across the
/// part. The last term holds Lagrange's remainder, and the others are constants.
struct PowerRun {
  Expression exponent;
  long root = 1;
  Numbers terms;
};

/// One function. No two of its runs share a power.
using PowerSum = std::vector<PowerRun>;

struct EndPart {
  End end;
  /// The place of the end in its tile, and the length of the part.
  MpInterval place;
  MpInterval length;
  /// The terms that a run should have, and the orders of derivatives that use some up.
  long count;
  long derivatives;
};

std::optional<std::vector<PowerSum>> taylor_sums(const Factors& factors, const EndPart& part) {
  const MpInterval zero = constant(part.place, 0);
  const MpInterval step = part.end == End::left ? part.length : -part.length;
  const auto count = static_cast<std::size_t>(part.count + part.derivatives);
  const auto whole = factors.taylor({zero, hull(part.place, part.place + step)}, 0, step, count);
  const auto at_end = whole ? factors.taylor({zero, part.place}, 0, step, count - 1) : whole;
  if (!whole || !at_end) {
    return std::nullopt;
  }
  const NumberMatrix terms = at_end->transposed();
  std::vector<PowerSum> sums(factors.size());
  for (std::size_t j = 0; j < sums.size(); ++j) {
    sums[j].push_back({{}, 1, row_of(terms, j)});
    sums[j].back().terms.push_back((*whole)(count, j));
  }
  return sums;
}

/// A derivative of the terms of one family in a generator. They are undefined if the part is too
/// long for their factors.
PowerRun family_run(const EndExpansion& expansion, const std::vector<const EndTerm*>& terms,
                    long derivative, const EndPart& part) {
  const MpInterval zero = constant(part.place, 0);
  const Environment<MpInterval> environment{zero};
  const long root = expansion.chart.root;
  const Expression& family = expansion.families[terms.front()->family];
  const MpInterval base = evaluate(family, environment);
  const long lowest = std::ranges::min(terms, {}, &EndTerm::offset)->offset;
  const long count =
      part.count + root * part.derivatives + std::max(0L, -lowest - floor_of(base).get_si());
  const MpInterval reach = root_of(expansion.chart, part.length);

  PowerRun run{(family + Expression(Rational(lowest - root * derivative))) /
                   Expression(Rational(root)),
               root, Numbers(static_cast<std::size_t>(count + 1), zero)};
  for (const EndTerm* term : terms) {
    const long start = std::min(term->offset - lowest, count);
    const auto own = static_cast<std::size_t>(count - start);
    // With s = u^root, s^r (d/ds)^r is the product of the (u d/du - root i) / root for i < r.
    const auto series_at = [&](const MpInterval& u) {
      const EndSeries<MpInterval> at(expansion.chart, environment, u,
                                     own + static_cast<std::size_t>(derivative) + 1);
      Series<MpInterval> series = at.of(term->factor);
      for (long i = 0; i < derivative; ++i) {
        series = at.euler(series, base + constant(zero, term->offset - root * i));
      }
      return series;
    };
    const Series<MpInterval> at_end = series_at(zero);
    const Series<MpInterval> whole = series_at(hull(zero, reach));
    const MpInterval weight = evaluate(term->weight, environment);
    for (std::size_t k = 0; k < own; ++k) {
      add_product(run.terms[static_cast<std::size_t>(start) + k], weight, at_end.coefficient(k));
    }
    const MpInterval beyond = integer_power(hull(zero, reach), term->offset - lowest - start);
    add_product(run.terms.back(), weight * beyond,
                is_defined(whole) ? whole.coefficient(own) : undefined(zero));
  }

  MpInterval scale =
      elementary(Function::exp,
                 evaluate(run.exponent, environment) * elementary(Function::log, part.length)) /
      integer_power(constant(zero, part.end == End::left ? root : -root), derivative);
  for (long k = 0; k <= count; ++k, scale = scale * reach) {
    // A generator is bounded, so its negative powers cancel.
    MpInterval& term = run.terms[static_cast<std::size_t>(k)];
    term = sign(base + constant(zero, lowest + k)) == Sign::negative ? zero : term * scale;
  }
  return run;
}

std::optional<std::vector<PowerSum>> power_sums(const Factors& factors, const EndPart& part) {
  const EndExpansion* const expansion = factors.expansion_at(part.end);
  if (expansion == nullptr) {
    return taylor_sums(factors, part);
  }
  const MpInterval zero = constant(part.place, 0);
  std::vector<PowerSum> sums(factors.size());
  sums[0].push_back({{}, 1, {constant(zero, factors.derivative == 0 ? 1 : 0), zero}});
  for (std::size_t j = 1; j < sums.size(); ++j) {
    std::map<std::size_t, std::vector<const EndTerm*>> families;
    for (const EndTerm& term : expansion->functions[j - 1]) {
      families[term.family].push_back(&term);
    }
    for (const auto& [family, terms] : families) {
      sums[j].push_back(family_run(*expansion, terms, static_cast<long>(factors.derivative), part));
      if (!std::ranges::all_of(sums[j].back().terms,
                               [](const MpInterval& term) { return is_defined(term); })) {
        return std::nullopt;
      }
    }
  }
  return sums;
}

bool has_small_remainders(const std::vector<PowerSum>& sums, long bits) {
  return std::ranges::all_of(sums, [&](const PowerSum& sum) {
    MpInterval size;
    MpInterval remainder;
    for (const PowerRun& run : sum) {
      remainder = hull(remainder, run.terms.back());
      for (const MpInterval& term : run.terms) {
        size = hull(size, term);
      }
    }
    return is_exactly_zero(remainder) ||
           magnitude_exponent(remainder) <= magnitude_exponent(size) - bits + 8;
  });
}

/// The integral of a product from 0 to 1. Undefined if it is not known to exist, and nothing if it
/// diverges: the lowest powers of two functions cannot cancel in their product.
std::optional<MpInterval> product_integral(const PowerRun& a, const PowerRun& b) {
  const MpInterval zero = constant(a.terms.front(), 0);
  // A remainder may be taken out of the integral of a power, which is positive.
  std::map<long, ProductSum<MpInterval>> by_power;
  std::optional<long> certain;
  for (std::size_t k = 0; k < a.terms.size(); ++k) {
    for (std::size_t l = 0; l < b.terms.size() && !is_exactly_zero(a.terms[k]); ++l) {
      if (!is_exactly_zero(b.terms[l])) {
        const long power = static_cast<long>(k) * b.root + static_cast<long>(l) * a.root;
        by_power.try_emplace(power, zero).first->second.add(a.terms[k], b.terms[l]);
        if (!certain && k + 1 < a.terms.size() && l + 1 < b.terms.size() &&
            is_nonzero(sign(a.terms[k])) && is_nonzero(sign(b.terms[l]))) {
          certain = power;
        }
      }
    }
  }
  MpInterval sum = zero;
  for (auto& [power, coefficient] : by_power) {
    const Expression raised =
        a.exponent + b.exponent + Expression(Rational(Rational(power) / (a.root * b.root) + 1));
    const Sign found = constant_sign(raised);
    if (certain == power && (found == Sign::negative || found == Sign::zero)) {
      return std::nullopt;
    }
    sum = found == Sign::positive ? sum + coefficient.take() / evaluate_like(raised, zero)
                                  : undefined(zero);
  }
  return sum;
}

NumberMatrix product_integrals(const std::vector<PowerSum>& rows,
                               const std::vector<PowerSum>& columns, const Tile& tile,
                               const EndPart& part, const Allowance& allowance) {
  const auto subject = [&] {
    const TileSide& side = tile.sides[0];
    return fmt::format(
        "the integral of a product of derivatives of orders {} and {} next to x = {}",
        side.generators.derivative, tile.targets.derivative,
        brief_text(part.end == End::left ? side.start
                                         : simplified_difference(side.length, -side.start)));
  };
  NumberMatrix integrals = NumberMatrix::zero(rows.size(), columns.size(), part.place);
  bool open = false;
  for (std::size_t k = 0; k < rows.size() * columns.size(); ++k) {
    poll(allowance);
    for (const PowerRun& a : rows[k / columns.size()]) {
      for (const PowerRun& b : columns[k % columns.size()]) {
        const std::optional<MpInterval> mean = product_integral(a, b);
        if (!mean) {
          throw InputError(subject() + " diverges, since the section degenerates there");
        }
        open = open || !is_defined(*mean);
        add_product(integrals.data()[k], *mean, part.length);
      }
    }
  }
  if (open && part.place.bits() >= budget::constant_tie_bits) {
    throw UndecidedError(subject() + " is not proved to exist");
  }
  return integrals;
}

} // namespace

std::optional<EndIntegrals> integrals_at_end(const Tile& tile, End end, long bits,
                                             const Allowance& allowance) {
  const Factors& generators = tile.sides[0].generators;
  const MpInterval zero(bits);
  const MpInterval length = evaluate_like(tile.sides[0].length, zero);
  const MpInterval& place = end == End::left ? zero : length;
  const auto lacks_series = [&](const Factors& factors) {
    return factors.expansion_at(end) != nullptr && !factors.taylor({zero, place}, 0, length, 1);
  };
  if (!lacks_series(generators) && !lacks_series(tile.targets)) {
    return std::nullopt;
  }
  const auto derivatives = static_cast<long>(generators.derivative + tile.targets.derivative);
  constexpr long first_depth = 4;
  const long deepest = std::clamp(allowance.scaled(256), first_depth, budget::constant_bits);
  for (const long depth : rungs({first_depth, deepest})) {
    poll(allowance);
    const EndPart part{end, place, length * power_of_two(-depth), bits / 4 + 8, derivatives};
    const auto columns = power_sums(tile.targets, part);
    const auto rows = columns ? power_sums(generators, part) : columns;
    if (rows && columns &&
        (depth == deepest ||
         (has_small_remainders(*rows, bits) && has_small_remainders(*columns, bits)))) {
      return EndIntegrals{depth, product_integrals(*rows, *columns, tile, part, allowance)};
    }
  }
  if (derivatives > 0) {
    throw UndecidedError("a derivative could not be integrated next to a degenerate end");
  }
  return std::nullopt;
}

} // namespace ecspline::detail
