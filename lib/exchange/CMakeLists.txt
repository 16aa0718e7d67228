target_sources(ecspline PRIVATE
  matrix_market.cpp
  mesh_files.cpp)
