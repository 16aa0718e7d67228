ecspline_add_test(plot
  command_test.cpp
  picture_test.cpp
  toolkit_test.cpp
  USES_CLI
)
