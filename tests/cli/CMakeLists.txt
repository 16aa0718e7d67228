ecspline_add_test(cli
  check_test.cpp
  common_test.cpp
  effort_test.cpp
  overwrite_test.cpp
  USES_CLI
  TAGS ties
)
target_link_libraries(test_cli PRIVATE ecspline_cli_common)
