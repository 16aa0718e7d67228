target_sources(ecspline PRIVATE
  antiderivative.cpp
  end_integrals.cpp
  gauss_rule.cpp
  gram.cpp
  matrix.cpp
  path_integrals.cpp
  quadrature.cpp
  separation.cpp
  target_model.cpp
  tile.cpp
  tile_quadrature.cpp)
