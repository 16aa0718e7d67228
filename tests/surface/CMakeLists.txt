ecspline_add_test(surface
  command_test.cpp
  mesh_test.cpp
  surface_test.cpp
  USES_CLI
)

ecspline_use_python_with(meshio)
ecspline_add_python_test(surface.meshio read_meshes.py $<TARGET_FILE:ecspline_cli>
  ${PROJECT_SOURCE_DIR}/docs/examples)
