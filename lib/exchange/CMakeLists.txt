target_sources(ecspline PRIVATE
  mesh_files.cpp)
