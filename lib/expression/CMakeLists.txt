target_sources(ecspline PRIVATE
  constant.cpp
  decimal.cpp
  degree.cpp
  domain.cpp
  edge.cpp
  exponential.cpp
  expression.cpp
  formal.cpp
  latex.cpp
  lexer.cpp
  limits.cpp
  names.cpp
  normal_form.cpp
  parser.cpp
  power_run.cpp
  printer.cpp
  text.cpp)
