ecspline_add_test(plot
  caller_state_test.cpp
  command_test.cpp
  picture_test.cpp
  toolkit_test.cpp
  USES_CLI
)
