#pragma once

#include <ecspline/check.hpp>
#include <ecspline/curve.hpp>
#include <ecspline/enclosure.hpp>
#include <ecspline/exact.hpp>
#include <ecspline/monitor.hpp>
#include <ecspline/space.hpp>
#include <ecspline/surface.hpp>
#include <ecspline/table.hpp>

#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace ecspline {

/// Rows to fit, in any order: at x[k], the derivative of order derivatives[k] should be values[k].
struct Data {
  /// Empty for bare points, which take their x from a Parametrization.
  std::vector<Exact> x{};
  ExactRows values{};
  /// Positive. Each multiplies the square of its row's error. Empty for all 1.
  std::vector<Exact> weights{};
  /// Empty for all 0.
  std::vector<int> derivatives{};
  /// For messages: the file, and the line of each row. Without lines, rows count from 0.
  std::string file{};
  std::vector<std::size_t> lines{};
};

/// The steps of x from one bare point to the next are proportional to these.
enum class Parametrization {
  chord,       ///< Their distance.
  centripetal, ///< Its square root.
  uniform,     ///< 1.
};

/// The rest of a table. The columns `weight` and `derivative` are found by name. The first other
/// one is x, unless the points are `bare`, and those that remain are the coordinates.
[[nodiscard]] Data read_data(TableReader& table, bool bare = false);

/// The bare points of `data`, with x running over the domain of `space`. In a closed space the last
/// step leads back to the first point. A row with a derivative takes the x of the point above it.
/// Uniform x are exact. Others are rounded to `digits`, and at least 17, relative to the domain.
[[nodiscard]] Data parametrized(const Data& data, Parametrization rule, const Space& space,
                                int digits = 40);

struct FitOptions {
  /// From 1 to 100000. A coordinate of a control point is within 10^-digits * max(1, |value|) of
  /// the exact solution. If it is below 1 in all points, its largest size takes the place of the 1,
  /// unless that is below 10^-digits of the data. So does a smaller datum in the support of the
  /// point, and an interpolant has the digits of each value, or of the largest term in it, though
  /// not of each derivative. That holds down to 10^-300 of the largest datum, and further in a
  /// small system.
  int digits = 40;
  Monitor monitor{};
  /// A multiple of the usual limits on work, from 0.001 to 1000000. More may decide more.
  double effort = 1;
};

struct Fit {
  /// With the control points, as decimals.
  Space space;
  /// Holds the largest error of that very curve in any coordinate: at the data, or for a projection
  /// over the whole domain. So its upper end is a proved bound.
  Enclosure max_error{};
};

/// Weighted least squares, which interpolates where it can. The space need not be suitable, but its
/// basis must exist. Throws InputError for a bad row, and if the data do not determine the curve;
/// UndecidedError if it cannot be proved that they do.
[[nodiscard]] Fit fit_data(const Space& space, const Data& data, const FitOptions& options = {});

/// The L² projection of `functions`: an expression in x for each coordinate, separated by commas.
/// They may name the parameters of the space. Throws InputError unless they are defined on all of
/// the domain, but for singularities that are proved removable. They need not be smooth. Throws
/// UndecidedError if the basis is not proved to exist, or if a proof takes too much work; that
/// names fewer digits that work, if any do. The ends of `max_error` are about 0.1 % apart, unless
/// the error is far below what the digits resolve. A coordinate that is proved below 10^-(2 digits
/// + 10) times its function in all points may be 0, as is one whose function cannot be told from 0.
[[nodiscard]] Fit fit_function(const Space& space, std::string_view functions,
                               const FitOptions& options = {});

struct SurfaceFit {
  /// As in Fit, over the whole rectangle.
  Surface surface;
  Enclosure max_error{};
};

/// The same for expressions in u and v. They may fail to be smooth at single points, along
/// lines of constant u or v, and where the argument of abs changes its sign.
[[nodiscard]] SurfaceFit fit_function(const Surface& surface, std::string_view functions,
                                      const FitOptions& options = {});

/// The L² projection of `curve`, whose domain must hold that of `space`.
[[nodiscard]] Fit fit_curve(const Space& space, const Curve& curve, const FitOptions& options = {});

/// Row k has `width` consecutive functions from first[k] on, as Evaluator::approx gives them.
struct ApproxCollocation {
  std::size_t width = 0;
  std::vector<std::size_t> first{};
  std::vector<double> values{};
};

/// The basis in doubles at exact points, such as knots or the x of data, which an Evaluator would
/// need rounded. An error is within an epsilon of the largest value of its row. Of the options,
/// `level` must be 0, and `digits` is not used.
[[nodiscard]] ApproxCollocation approx_collocation(const Basis& basis,
                                                   std::span<const Exact> points,
                                                   const EvaluationOptions& options = {});

enum class Ends {
  not_a_knot, ///< The points next to the ends are no knots.
  natural,    ///< The derivatives of order m/2 to m - 2 vanish at the ends. Needs an even m.
  closed,     ///< The last point repeats the first, and the curve is periodic.
};

struct InterpolationOptions {
  /// The generators of every section. If empty, polynomials of `degree`.
  std::string sections{};
  int degree = 3;
  std::map<std::string, Exact> parameters{};
  Ends ends = Ends::not_a_knot;
  /// For bare points. Their x then run from 0 to 1.
  std::optional<Parametrization> parametrization{};
  /// As in FitOptions.
  int digits = 40;
  Monitor monitor{};
  /// If set, a space that is not proved suitable is no error: this gets the verdict, and the call
  /// goes on.
  std::function<void(const CheckResult&)> on_unsuitable{};
  /// As in SpaceDefinition.
  bool quasi = false;
  /// A multiple of the usual limits on work, from 0.001 to 1000000. More may decide more.
  double effort = 1;
};

/// Chooses the knots, proves the space suitable, and finds the curve through the data. Throws
/// InputError for a bad row, and if the spacing of the data makes the space unsuitable.
[[nodiscard]] Fit interpolate(const Data& data, const InterpolationOptions& options = {});

} // namespace ecspline
