target_sources(ecspline PRIVATE
  antiderivative.cpp
  end_integrals.cpp
  gram.cpp
  matrix.cpp
  path_integrals.cpp
  quadrature.cpp
  quadrature_plan.cpp
  separation.cpp
  tile.cpp
  tile_quadrature.cpp)
