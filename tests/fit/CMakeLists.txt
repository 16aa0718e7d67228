ecspline_add_test(fit
  banded_test.cpp
  USES_CLI
)
