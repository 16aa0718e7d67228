ecspline_add_test(surface
  mesh_test.cpp
  surface_test.cpp
)
