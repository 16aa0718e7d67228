target_sources(ecspline PRIVATE
  basis_rows.cpp
  classical_rows.cpp
  conditions.cpp
  data.cpp
  function_range.cpp
  gauss_rule.cpp
  gram.cpp
  interpolation.cpp
  least_squares.cpp
  matrix.cpp
  parametrization.cpp
  proved_points.cpp
  schoenberg_whitney.cpp
  tile.cpp
  tile_quadrature.cpp
)
