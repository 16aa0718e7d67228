// Every function that has no overloads in 1.1.0. A program may hand such a name to a template, as
// in std::mem_fn(&Space::dimension), and an overload or a template beside it would break that.
#include <ecspline/ecspline.hpp>

namespace ecspline {
namespace {

template <class... Addresses>
constexpr bool are_deduced(Addresses... /*addresses*/) {
  return true;
}

static_assert(are_deduced(&approx_mesh, &collocation_matrix, &critical_lengths, &decides_exact_ties,
                          &evenly_spaced, &evenly_spaced_point, &explore_page, &extraction_matrix,
                          &find_range, &fit_curve, &fit_data, &gram_matrix, &interpolate,
                          &local_coefficients, &map_region, &parametrized, &parse_space_or_surface,
                          &plot_curve, &plot_functions, &plot_region, &plot_surface, &plot_sweep,
                          &read_data, &read_space_or_surface, &restricted, &sweep, &to_decimal,
                          &to_matrix_market, &to_obj, &to_vtu, &version));
static_assert(are_deduced(&Basis::extraction, &Basis::first_function, &Basis::integrals,
                          &Basis::locate, &Basis::size, &Basis::space, &Basis::values));
static_assert(are_deduced(&Checker::check, &Checker::set, &Checker::space));
static_assert(are_deduced(&Curve::at, &Curve::basis, &Curve::coordinate_count, &Curve::curvature));
static_assert(are_deduced(&Enclosure::approx_text, &Enclosure::bounded, &Enclosure::infinite,
                          &Enclosure::lower_double, &Enclosure::upper_double));
static_assert(are_deduced(&Evaluator<double>::error_bound, &Evaluator<double>::lower,
                          &Evaluator<double>::size, &Evaluator<double>::upper));
static_assert(are_deduced(&Exact::enclose, &Exact::parameter, &Exact::text));
static_assert(are_deduced(&Formula::text));
static_assert(are_deduced(&InputError::cause, &InputError::place));
static_assert(are_deduced(&RangeEnd::enclosure));
static_assert(are_deduced(&Space::closed, &Space::definition, &Space::dimension, &Space::from_file,
                          &Space::from_text, &Space::interval_count,
                          &Space::intervals_before_domain, &Space::knot, &Space::multiplicity,
                          &Space::parameter, &Space::parameter_names, &Space::points, &Space::quasi,
                          &Space::set, &Space::smoothness, &Space::to_text,
                          &Space::unclamped_knots));
static_assert(are_deduced(&SparseMatrix::at));
static_assert(are_deduced(&Surface::at, &Surface::basis, &Surface::coordinate_count,
                          &Surface::from_file, &Surface::from_text, &Surface::parameter,
                          &Surface::parameter_names, &Surface::points, &Surface::set,
                          &Surface::space, &Surface::to_text, &Surface::with_points));
static_assert(are_deduced(&SurfaceEvaluator::approx, &SurfaceEvaluator::approx_grid,
                          &SurfaceEvaluator::coordinate_count, &SurfaceEvaluator::evaluator));
static_assert(are_deduced(&TableReader::column, &TableReader::names, &TableReader::next,
                          &TableReader::place, &TableReader::rest));

} // namespace
} // namespace ecspline

int main() {}
