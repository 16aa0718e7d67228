target_sources(ecspline PRIVATE
  control_net.cpp
  mesh.cpp
  node_grid.cpp
  shared_parameters.cpp
  surface.cpp
  surface_evaluator.cpp
  surface_insertion.cpp
  surface_state.cpp)
