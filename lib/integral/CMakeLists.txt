target_sources(ecspline PRIVATE
  end_integrals.cpp
  gauss_rule.cpp
  gram.cpp
  matrix.cpp
  separation.cpp
  target_model.cpp
  tile.cpp
  tile_quadrature.cpp)
