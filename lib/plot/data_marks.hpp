#pragma once

#include "number/allowance.hpp"
#include "plot/figure.hpp"
#include "plot/polygon.hpp"
#include "plot/samples.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace ecspline::detail::plot {

/// The data of a picture, next to the curve that was fitted to them.
class DataMarks {
public:
  /// Takes the rows that give the derivative which is drawn, and that lie in `domain`. Throws
  /// InputError for a row that does not go with the curve, which is counted from `origin`.
  DataMarks(const Curve& curve, const std::vector<Exact>& origin, const Domain& domain,
            const PlotOptions& options) {
    const Data& data = options.data;
    if (data.x.size() != data.values.size() ||
        (!data.derivatives.empty() && data.derivatives.size() != data.values.size())) {
      throw InputError("each row of the data needs an x, and all or none a derivative",
                       {.file = data.file});
    }
    const EvaluationOptions evaluation{
        .derivative = options.derivative, .digits = 25, .monitor = allowance_of(options).quiet()};
    for (std::size_t row = 0; row < data.values.size(); ++row) {
      report(options.monitor, "drawing", row, data.values.size());
      const Location location = located_row(curve, data, row);
      const double x = difference(location.x, domain.origin);
      // The ends were rounded in the same way, so a row at one of them is kept.
      if ((data.derivatives.empty() ? 0 : data.derivatives[row]) != options.derivative ||
          x < domain.x.low || x > domain.x.high) {
        continue;
      }
      Mark& mark = marks_.emplace_back(Mark{{x}, {x}});
      const std::vector<Enclosure> fitted = curve.at(location.x, evaluation);
      const std::vector<Exact> datum = counted_from(origin, {data.values[row]}).front();
      for (std::size_t c = 0; c < fitted.size(); ++c) {
        mark.datum.values.push_back(drawable(datum[c].enclose()));
        mark.fitted.values.push_back(drawable(fitted[c]));
        const double residual = residual_of(datum[c], fitted[c]);
        mark.residuals.push_back(
            std::isnan(mark.datum.values[c] + mark.fitted.values[c]) ? missing : residual);
      }
    }
    count_ = marks_.size();
    thin_out();
  }

  [[nodiscard]] bool empty() const { return marks_.empty(); }
  void include_in(View& view, const Projection& projection) const {
    for (const Mark& mark : marks_) {
      view.include(projection(mark.datum));
    }
  }

  /// A dot for each row, and a line from it to the curve.
  void draw(Panel& panel, const Projection& projection) const {
    Series stems{"residual", stem_style};
    Series dots{"data", datum_style};
    for (const Mark& mark : marks_) {
      dots.points.push_back(projection(mark.datum));
      stems.points.insert(stems.points.end(),
                          {dots.points.back(), projection(mark.fitted), {missing, missing}});
    }
    panel.series.push_back(std::move(stems));
    panel.series.push_back(std::move(dots));
  }

  /// Each coordinate of the data less that of the curve, over x.
  [[nodiscard]] Panel residual_panel(const Domain& domain) const {
    Panel panel{.x = {axis_label("x", domain.origin)}, .y = {"residual"}};
    Extent values{0, 0};
    const std::size_t coordinates = marks_.front().residuals.size();
    for (std::size_t c = 0; c < coordinates; ++c) {
      Series dots{"residual", residual_style(c, coordinates)};
      for (const Mark& mark : marks_) {
        dots.points.push_back({mark.datum.x, mark.residuals[c]});
        values.include(mark.residuals[c]);
      }
      panel.series.push_back(std::move(dots));
    }
    panel.view = {domain.x.padded(0.02), values.padded(0.07)};
    return panel;
  }

  void add_legend(Figure& figure) const {
    figure.legend.push_back(
        {count_ > marks_.size()
             ? fmt::format("data: {} of {} rows, each the worst among its neighbours",
                           marks_.size(), count_)
             : "data",
         datum_style});
    const std::size_t coordinates = marks_.front().residuals.size();
    for (std::size_t c = 0; coordinates > 1 && c < std::min(coordinates, palette.size()); ++c) {
      figure.legend.push_back(
          {fmt::format("residual of coordinate {}", c + 1), residual_style(c, coordinates)});
    }
  }

private:
  static constexpr std::size_t most_marks = 2000;
  static constexpr Style datum_style{.colour = "#d55e00", .width = 0, .marker = Marker::dot};
  static constexpr Style stem_style{.colour = "#d55e00", .width = 0.8};

  /// 0 unless its sign is proved.
  static double residual_of(const Exact& datum, const Enclosure& fitted) {
    if (!fitted.bounded()) {
      return missing;
    }
    const double least = difference(datum, fitted.upper());
    return least > 0 ? least : std::min(difference(datum, fitted.lower()), 0.0);
  }

  static Style residual_style(std::size_t coordinate, std::size_t coordinates) {
    constexpr std::array markers{Marker::dot, Marker::square, Marker::cross};
    return coordinates == 1 ? datum_style
                            : Style{.colour = palette[(coordinate + 2) % palette.size()],
                                    .width = 0,
                                    .marker = markers[coordinate % markers.size()]};
  }

  static Location located_row(const Curve& curve, const Data& data, std::size_t row) {
    try {
      if (data.values[row].size() != curve.coordinate_count()) {
        throw InputError(
            fmt::format("the data and the curve differ in their number of coordinates: "
                        "{} and {}",
                        data.values[row].size(), curve.coordinate_count()));
      }
      return curve.basis().locate(data.x[row]);
    } catch (const InputError& error) {
      const std::size_t line = row < data.lines.size() ? data.lines[row] : 0;
      throw InputError(error.cause(),
                       {data.file, line, fmt::format("row {}", line != 0 ? line : row)});
    }
  }

  struct Mark {
    Sample datum;
    Sample fitted;
    std::vector<double> residuals{};
  };

  void thin_out() {
    if (marks_.size() <= most_marks) {
      return;
    }
    const auto largest_residual = [](const Mark& mark) {
      double largest = 0;
      for (const double residual : mark.residuals) {
        largest = std::fmax(largest, std::abs(residual));
      }
      return largest;
    };
    std::ranges::stable_sort(marks_, {}, [](const Mark& mark) { return mark.datum.x; });
    std::vector<Mark> kept;
    kept.reserve(most_marks);
    for (std::size_t k = 0; k < most_marks; ++k) {
      kept.push_back(*std::ranges::max_element(marks_.data() + k * count_ / most_marks,
                                               marks_.data() + (k + 1) * count_ / most_marks, {},
                                               largest_residual));
    }
    marks_ = std::move(kept);
  }

  std::vector<Mark> marks_;
  /// Of the rows that were taken, before they were thinned out.
  std::size_t count_ = 0;
};

} // namespace ecspline::detail::plot
