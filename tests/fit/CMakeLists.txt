ecspline_add_test(fit
  banded_test.cpp
  data_commands_test.cpp
  interpolation_test.cpp
  least_squares_test.cpp
  matrix_test.cpp
  projection_test.cpp
  USES_CLI
)
ecspline_add_python_test(fit.matrix_market matrix_market_test.py $<TARGET_FILE:ecspline_cli>)
