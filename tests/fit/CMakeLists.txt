ecspline_add_test(fit
  data_commands_test.cpp
  interpolation_test.cpp
  least_squares_test.cpp
  projection_test.cpp
  scales_test.cpp
  USES_CLI
)
