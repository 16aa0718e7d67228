ecspline_add_test(formula
  closed_form_test.cpp
  command_test.cpp
  notation_test.cpp
  theorem_test.cpp
  USES_CLI
  TAGS ties threads
)
