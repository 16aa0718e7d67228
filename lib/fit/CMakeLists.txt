target_sources(ecspline PRIVATE
  basis_rows.cpp
  conditions.cpp
  data.cpp
  interpolation.cpp
  least_squares.cpp
  parametrization.cpp
  proved_points.cpp
  schoenberg_whitney.cpp
)
