ecspline_add_test(integral
  matrix_test.cpp
  rescaling_test.cpp
  USES_CLI
)
ecspline_add_python_test(integral.matrix_market matrix_market_test.py $<TARGET_FILE:ecspline_cli>)
