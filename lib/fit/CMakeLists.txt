target_sources(ecspline PRIVATE
  approx_collocation.cpp
  basis_rows.cpp
  classical_rows.cpp
  conditions.cpp
  data.cpp
  data_sizes.cpp
  definedness.cpp
  interpolation.cpp
  largest_error.cpp
  least_squares.cpp
  parametrization.cpp
  projection.cpp
  projector.cpp
  proved_points.cpp
  schoenberg_whitney.cpp)
