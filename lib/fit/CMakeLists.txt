target_sources(ecspline PRIVATE
  basis_rows.cpp
  classical_rows.cpp
  conditions.cpp
  data.cpp
  definedness.cpp
  interpolation.cpp
  largest_error.cpp
  least_squares.cpp
  parametrization.cpp
  projection.cpp
  projector.cpp
  proved_points.cpp
  schoenberg_whitney.cpp)
