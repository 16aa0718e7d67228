#include "evaluator/double_fitting.hpp"

#include "enclose/subdivide.hpp"
#include "number/budget.hpp"

// On a cell, s = (x - origin) / unit. Derivative d of a function is unit^-d times the series whose
// term k is s^k / k! times row k + d of the jet. In units of 2^-53 times the size of that
// derivative, the error of a value is at most
//   1 for the terms that are dropped,
//  86 for the radii of the others and for rounding, to first order: term k is rounded 2k + 1 times
//     in Horner's rule, and k times through x - origin. The higher orders add less than 1.
// That is below 90, or 45 epsilon. Every bound is a sum of products of non-negative doubles, with
// far fewer roundings than ball::round_up allows for.

namespace ecspline::detail {
namespace {

constexpr double error_budget = 86;
/// The terms that a cell may have beyond those of a polynomial section.
constexpr std::size_t further_terms = 13;
constexpr std::size_t most_orders = 17;
constexpr std::size_t most_functions = 64;
/// The floor of a Ball keeps the radius of a cell below about 300 / rate, however flat it is.
constexpr double most_growth = 1e5;
/// With unit^d within 2^400 of 1, and terms from 2^-500 to 2^500, the scaled ones stay normal.
constexpr int scale_range = 400;
constexpr double largest_term = 0x1p500;

/// A lower bound of |a|, and small enough that no tolerance overflows.
double surely_reached(const Ball& a) {
  const double gap = (std::abs(a.mid) - a.rad) * (1 - 0x1p-40);
  return gap > 0 ? std::min(gap, 0x1p150) : 0;
}

} // namespace

class DoubleFitter::Interval {
public:
  Interval(const DoubleFitter& fitter, const SectionEquation& equation, std::size_t size,
           const CellTarget& target)
      : fitter_(fitter), equation_(equation), target_(target), orders_(fitter.tables_.size()),
        size_(size), dimension_(equation.dimension()), polynomial_(equation.polynomial()),
        fine_(std::max(dimension_, orders_), size_, {}),
        jet_(dimension_ + orders_ - 1 + (polynomial_ ? 0 : further_terms), size_, {}),
        sizes_(orders_, size_, 0), terms_(jet_.rows(), size_, {}), powers_(jet_.rows() + 1),
        dropped_(size_), trial_(size_) {
    std::fill_n(sizes_.data(), size_, 1);
  }

  Outcome fit(const Source& source) {
    Outcome failure = Outcome::declined;
    const auto visit = [&](const CellEnds& ends) {
      const auto [low, high] = ends;
      const double origin = low / 2 + high / 2;
      if (!(low < origin && origin < high) || !choose_unit(std::max(origin - low, high - origin))) {
        return Step<CellEnds>::stop();
      }
      if (ends == CellEnds{target_.lowest, target_.highest} && orders_ > 1) {
        // Near the ends, and off the middle, where a symmetric function has a derivative of zero.
        const double near = std::min(0x1p-6, 0x1p-4 / (1 + equation_.rate() * (high - low)));
        for (const double share : {near, 0.4, 1 - near}) {
          source(std::clamp(low + share * (high - low), low, high), unit_, fine_);
          notice_sizes();
        }
      }
      source(origin, unit_, fine_);
      notice_sizes();
      if (!is_sharp()) {
        failure = Outcome::needs_bits;
        return Step<CellEnds>::stop();
      }
      halvings_ = 1;
      Step<CellEnds> step = Step<CellEnds>::settled();
      if (!append_cells(low, high, origin)) {
        append_parts(step.parts, low, high, halvings_);
      }
      return step;
    };
    return subdivide(CellEnds{target_.lowest, target_.highest}, {.cuts = budget::interval_models},
                     *fitter_.allowance_, visit)
                   .complete()
               ? Outcome::fitted
               : failure;
  }

private:
  using CellEnds = std::pair<double, double>;

  static void append_parts(std::vector<CellEnds>& parts, double low, double high, int halvings) {
    const double middle = low / 2 + high / 2;
    if (halvings == 0 || !(low < middle && middle < high)) {
      parts.emplace_back(low, high);
      return;
    }
    append_parts(parts, low, middle, halvings - 1);
    append_parts(parts, middle, high, halvings - 1);
  }

  /// How often the cell will have to be halved for its tails to be negligible: only a guess.
  void guess_halvings(std::size_t d, std::size_t count, double unit_error) {
    constexpr int most = 3;
    double excess = 1;
    for (std::size_t j = 0; j < size_; ++j) {
      excess = std::max(excess, dropped_[j] / (sizes_(d, j) * unit_error));
    }
    const int needed = std::ilogb(std::min(excess, 0x1p999)) / static_cast<int>(count) + 1;
    // Under high tension, most of a long cell is flat.
    halvings_ = equation_.rate() * unit_ * powers_[1] > 16 ? 1 : std::min(needed, most);
  }

  bool choose_unit(double radius) {
    exponent_ = std::ilogb(radius) + 1;
    if (std::abs(static_cast<long>(exponent_)) * std::max<long>(orders_ - 1, 1) > scale_range) {
      return false;
    }
    unit_ = std::ldexp(1.0, exponent_);
    const double reach = ball::round_up(radius / unit_);
    powers_[0] = 1;
    for (std::size_t k = 1; k < powers_.size(); ++k) {
      powers_[k] = ball::round_up(powers_[k - 1] * reach);
    }
    return true;
  }

  [[nodiscard]] double unit_power(std::size_t order, int sign) const {
    return std::ldexp(1.0, sign * exponent_ * static_cast<int>(order));
  }

  /// As SizedBasis does.
  void notice_sizes() {
    for (std::size_t d = 0; d < orders_; ++d) {
      const double factor = unit_power(d, -1);
      double largest = 0;
      for (std::size_t j = 0; j < size_; ++j) {
        sizes_(d, j) = std::max(sizes_(d, j), surely_reached(to_ball(fine_(d, j))) * factor);
        largest = std::max(largest, sizes_(d, j));
      }
      for (std::size_t j = 0; j < size_; ++j) {
        sizes_(d, j) = std::max(sizes_(d, j), largest * 0x1p-40);
      }
    }
  }

  /// Of the series of derivative d: none are left of a polynomial of a lower degree.
  [[nodiscard]] std::size_t term_count(std::size_t d) const {
    return polynomial_ ? dimension_ - std::min(d, dimension_) : dimension_ + further_terms;
  }

  /// Whether the source's own radii are negligible. If not, shorter cells would not help.
  [[nodiscard]] bool is_sharp() const {
    for (std::size_t d = 0; d < orders_ && term_count(d) > 0; ++d) {
      const double unit_error = ball::roundoff * unit_power(d, 1);
      for (std::size_t j = 0; j < size_; ++j) {
        double radii = 0;
        for (std::size_t k = 0; k + d < fine_.rows(); ++k) {
          radii += fine_(k + d, j).rad * fitter_.inverse_factorials_[k].mid;
        }
        if (!(radii <= sizes_(d, j) * unit_error)) {
          return false;
        }
      }
    }
    return true;
  }

  /// Appends one to each table, or none.
  bool append_cells(double low, double high, double origin) {
    std::transform(fine_.data(), fine_.data() + fine_.rows() * size_, jet_.data(),
                   [](const FineBall& value) { return to_ball(value); });
    equation_.extend(jet_, fine_.rows(), unit_, bounds_);
    for (std::size_t d = orders_; d-- > 0;) {
      const std::optional<std::size_t> count = find_terms(d);
      if (!count) {
        for (CellTable<double>& table : fitter_.tables_.subspan(d + 1)) {
          table.truncate(table.layout.cells.size() - 1);
        }
        return false;
      }
      write(d, *count, {low, high, origin, 1 / unit_});
    }
    return true;
  }

  /// Bounds what the series of derivative d has from term `count` on.
  void bound_tails(std::size_t d, std::size_t count) {
    std::ranges::fill(dropped_, 0);
    if (polynomial_) {
      return;
    }
    const auto factor = [&](std::size_t k) {
      return powers_[k] * magnitude(fitter_.inverse_factorials_[k]);
    };
    // Past the jet, the bound of term end + i is that of term `end` times at most growth^i / i!,
    // and times at most (growth / (end + 1))^i. The sum of the first is below 2^(1.45 growth).
    const std::size_t end = jet_.rows() - d;
    const double growth = ball::round_up(equation_.rate() * unit_ * powers_[1]);
    const int doublings = 2 * growth <= static_cast<double>(end + 1)
                              ? 1
                              : static_cast<int>(std::min(1.45 * growth, 2000.0)) + 1;
    const double all_terms = std::ldexp(1.0, doublings);
    for (std::size_t j = 0; j < size_; ++j) {
      double tail = ball::round_up(bounds_[j] * factor(end)) * all_terms;
      for (std::size_t k = count; k < end; ++k) {
        tail += magnitude(jet_(k + d, j)) * factor(k);
      }
      dropped_[j] = ball::round_up(tail);
    }
  }

  /// Sets the terms of derivative d, and returns how many are needed. Empty if the cell is too
  /// long.
  std::optional<std::size_t> find_terms(std::size_t d) {
    std::size_t count = term_count(d);
    if (count == 0) {
      std::fill_n(terms_.data(), size_, Ball{});
      return 1;
    }
    const double unit_error = ball::roundoff * unit_power(d, 1);
    const auto negligible = [&](const std::vector<double>& errors) {
      return std::equal(errors.begin(), errors.end(), &sizes_(d, 0),
                        [&](double error, double size) { return error <= size * unit_error; });
    };
    bound_tails(d, count);
    if (!negligible(dropped_)) {
      guess_halvings(d, count, unit_error);
      return std::nullopt;
    }
    for (std::size_t k = 0; k < count; ++k) {
      for (std::size_t j = 0; j < size_; ++j) {
        const Ball term = k < 2 ? jet_(k + d, j) : jet_(k + d, j) * fitter_.inverse_factorials_[k];
        terms_(k, j) = sign(term) == Sign::unknown ? symmetric_hull(term) : term;
      }
    }
    for (; count > 1; --count) {
      for (std::size_t j = 0; j < size_; ++j) {
        trial_[j] =
            ball::round_up(dropped_[j] + magnitude(terms_(count - 1, j)) * powers_[count - 1]);
      }
      if (!negligible(trial_)) {
        break;
      }
      dropped_.swap(trial_);
    }
    for (std::size_t j = 0; j < size_; ++j) {
      double error = 0;
      double sum = 0;
      for (std::size_t k = 0; k < count; ++k) {
        const double term = std::abs(terms_(k, j).mid);
        error += (terms_(k, j).rad + static_cast<double>(3 * k + 1) * ball::roundoff * term) *
                 powers_[k];
        sum += term;
      }
      if (!(ball::round_up(error) <= error_budget * sizes_(d, j) * unit_error &&
            sum < largest_term)) {
        return std::nullopt;
      }
    }
    return count;
  }

  void write(std::size_t d, std::size_t count, std::initializer_list<double> fields) const {
    CellTable<double>& table = fitter_.tables_[d];
    const std::size_t width = table.layout.size;
    table.layout.cells.push_back(
        {target_.first_function, table.numbers.size(), static_cast<std::uint32_t>(count)});
    table.numbers.insert(table.numbers.end(), fields);
    table.numbers.resize(table.numbers.size() + count * width);
    const double factor = unit_power(d, -1);
    for (std::size_t k = 0; k < count; ++k) {
      double* const row = &table.numbers[table.numbers.size() - (k + 1) * width] + target_.before;
      for (std::size_t j = 0; j < size_; ++j) {
        row[j] = terms_(k, j).mid * factor;
      }
    }
  }

  const DoubleFitter& fitter_;
  const SectionEquation& equation_;
  CellTarget target_;
  std::size_t orders_;
  /// The number of functions, which a closed space may have folded to below the section's
  /// dimension.
  std::size_t size_;
  std::size_t dimension_;
  bool polynomial_;
  Matrix<FineBall> fine_;
  Matrix<Ball> jet_;
  /// Row d: lower bounds of the sizes of derivative d on the interval.
  Matrix<double> sizes_;

  // Of the present cell.
  int halvings_ = 1;
  int exponent_ = 0;
  double unit_ = 1;
  Matrix<Ball> terms_;
  /// Upper bounds of |s|^k.
  std::vector<double> powers_;
  std::vector<double> bounds_;
  std::vector<double> dropped_;
  std::vector<double> trial_;
};

DoubleFitter::DoubleFitter(std::span<CellTable<double>> tables, const Allowance& allowance)
    : tables_(tables), allowance_(&allowance) {}

bool DoubleFitter::takes(std::size_t dimension) const {
  return dimension <= most_functions && tables_.size() <= most_orders;
}

DoubleFitter::Outcome DoubleFitter::fit(const SectionEquation& equation, std::size_t size,
                                        const CellTarget& target, const Source& source) {
  if (!(equation.rate() * (target.highest - target.lowest) < most_growth)) {
    return Outcome::declined;
  }
  for (std::size_t k = inverse_factorials_.size();
       k < equation.dimension() + tables_.size() + further_terms; ++k) {
    inverse_factorials_.push_back(to_ball(MpInterval(Rational(1, mpz_class::factorial(k)), 128)));
  }
  std::vector<std::size_t> cell_counts;
  for (const CellTable<double>& table : tables_) {
    cell_counts.push_back(table.layout.cells.size());
  }
  const Outcome outcome = Interval(*this, equation, size, target).fit(source);
  for (std::size_t d = 0; outcome != Outcome::fitted && d < tables_.size(); ++d) {
    tables_[d].truncate(cell_counts[d]);
  }
  return outcome;
}

} // namespace ecspline::detail
