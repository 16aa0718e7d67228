#include "number/float_guard.hpp"
#include "plot/figure.hpp"

#include <ecspline/error.hpp>
#include <ecspline/plot.hpp>

#include <algorithm>
#include <charconv>
#include <functional>

namespace ecspline {
namespace detail::plot {
namespace {

constexpr double decimals_per_bit = 0.30102999566398120;

/// log10 of the upper bound. Through the decimal text, since the value can be below any double.
double logarithm(const std::optional<Enclosure>& value) {
  if (!value || !value->bounded()) {
    return missing;
  }
  const std::string text = value->upper(6);
  const std::size_t mark = std::min(text.find_first_of("eE"), text.size());
  const double digits = Exact(text.substr(0, mark)).enclose().approx();
  long exponent = 0;
  if (mark < text.size()) {
    const std::size_t start = mark + (text[mark + 1] == '+' ? 2 : 1);
    std::from_chars(text.data() + start, text.data() + text.size(), exponent);
  }
  return digits > 0 ? std::log10(digits) + static_cast<double>(exponent) : missing;
}

class SweepFigure {
public:
  explicit SweepFigure(std::vector<SweepRow> rows) : rows_(std::move(rows)) {
    std::ranges::sort(rows_, {}, &SweepRow::bits);
  }

  Figure build() {
    add_error("entries: relative width of enclosures", Marker::dot, [](const SweepRow& row) {
      return row.bits_lost ? (*row.bits_lost - row.bits) * decimals_per_bit : missing;
    });
    add_threshold("lower", &SweepRow::min);
    add_threshold("upper", &SweepRow::max);

    const bool nothing = errors_.series.empty();
    if (nothing) {
      errors_.message = "no error was measured";
      errors_.view.y.include(-2);
    }
    for (Panel* panel : {&errors_, &losses_}) {
      for (const SweepRow& row : rows_) {
        panel->x.ticks.push_back({std::log2(row.bits), std::to_string(row.bits)});
        panel->view.x.include({std::log2(row.bits) - 0.3, std::log2(row.bits) + 0.3});
      }
      panel->view.y.include({0, 0});
      panel->view.y.include(panel->view.y.low + 2);
      panel->view.y = panel->view.y.padded(0.08);
    }
    add_verdicts("the plain test is wrong", {palette[1], 0, "", Marker::cross},
                 [](const SweepRow& row) { return !row.agrees.value_or(true); });
    add_verdicts("intervals leave it undecided", {"#222", 0, "", Marker::ring},
                 [](const SweepRow& row) { return row.intervals == Verdict::undecided; });

    Figure figure{"Error against precision", {errors_}, 1, 0.33, legend_};
    if (!nothing) {
      figure.panels.push_back(losses_);
    }
    figure.panels.back().x.label = "precision in bits";
    return figure;
  }

private:
  /// The lines of error lie close together, so the second panel shows them less the precision.
  void add_error(const std::string& label, Marker marker,
                 const std::function<double(const SweepRow&)>& log_error) {
    Style style = series_style(legend_.size());
    style.marker = marker;
    Series error{"error", style};
    Series loss{"loss", style};
    for (const SweepRow& row : rows_) {
      const double value = log_error(row);
      if (!std::isnan(value)) {
        error.points.push_back({std::log2(row.bits), value});
        loss.points.push_back({std::log2(row.bits), row.bits + value / decimals_per_bit});
        errors_.view.y.include(value);
        losses_.view.y.include(loss.points.back().y);
      }
    }
    if (!error.points.empty()) {
      errors_.series.push_back(error);
      losses_.series.push_back(loss);
      legend_.push_back({label, style});
    }
  }

  void add_threshold(const std::string& name, std::optional<SweepThreshold> SweepRow::*end) {
    add_error(name + " threshold: plain error", Marker::square, [end](const SweepRow& row) {
      return row.*end ? logarithm((row.*end)->error) : missing;
    });
    add_error(name + " threshold: proved bracket", Marker::triangle, [end](const SweepRow& row) {
      return row.*end ? logarithm((row.*end)->width) : missing;
    });
  }

  /// A row of marks above the errors.
  void add_verdicts(const std::string& label, const Style& style,
                    const std::function<bool(const SweepRow&)>& applies) {
    Series marks{"verdict", style};
    for (const SweepRow& row : rows_) {
      if (applies(row)) {
        marks.points.push_back({std::log2(row.bits), errors_.view.y.high});
      }
    }
    if (!marks.points.empty()) {
      errors_.view.y.high += 0.08 * errors_.view.y.span();
      errors_.series.push_back(marks);
      legend_.push_back({label, style});
    }
  }

  std::vector<SweepRow> rows_;
  Panel errors_{.y = {"error", Scale::log10}};
  Panel losses_{.y = {"bits lost"}};
  std::vector<LegendEntry> legend_;
};

} // namespace
} // namespace detail::plot

std::string plot_sweep(const Sweep& sweep, const FigureOptions& options) {
  const detail::FloatGuard guard;
  detail::plot::validate(options);
  if (sweep.rows.empty() || std::ranges::min(sweep.rows, {}, &SweepRow::bits).bits < 1) {
    throw InputError("a sweep needs at least one row, and a positive precision in each");
  }
  return detail::plot::draw_figure(detail::plot::SweepFigure(sweep.rows).build(), options);
}

} // namespace ecspline
