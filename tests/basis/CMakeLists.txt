ecspline_add_test(basis
  basis_test.cpp
  command_test.cpp
  curve_test.cpp
  dimensions_test.cpp
  knot_vector_test.cpp
  length_and_abs_test.cpp
  quasi_test.cpp
  rescaling_test.cpp
  USES_CLI
  TAGS threads
)

# tests/package builds every example program.
add_dependencies(test_basis example_design_curve)
target_compile_definitions(test_basis PRIVATE
  DESIGN_CURVE_PATH="$<TARGET_FILE:example_design_curve>")
