#pragma once

#include "plot/figure.hpp"
#include "plot/samples.hpp"

#include <ecspline/curve.hpp>
#include <ecspline/plot.hpp>

#include <vector>

namespace ecspline::detail::plot {

/// The data of a picture, next to the curve that was fitted to them.
class DataMarks {
public:
  /// Takes the rows that give the derivative which is drawn, and that lie in `domain`. Throws
  /// InputError for a row that does not go with the curve, which is counted from `origin`.
  DataMarks(const Curve& curve, const std::vector<Exact>& origin, const Domain& domain,
            const PlotOptions& options);

  [[nodiscard]] bool empty() const { return marks_.empty(); }
  void include_in(View& view, const Projection& projection) const;
  /// A dot for each row, and a line from it to the curve.
  void draw(Panel& panel, const Projection& projection) const;
  /// Each coordinate of the data less that of the curve, over x.
  [[nodiscard]] Panel residual_panel(const Domain& domain) const;
  void add_legend(Figure& figure) const;

private:
  struct Mark {
    Sample datum;
    Sample fitted;
    std::vector<double> residuals{};
  };

  void thin_out();

  std::vector<Mark> marks_;
  /// Of the rows that were taken, before they were thinned out.
  std::size_t count_ = 0;
};

} // namespace ecspline::detail::plot
