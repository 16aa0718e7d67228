target_sources(ecspline PRIVATE
  assumptions.cpp
  comparison.cpp
  conditions.cpp
  family.cpp
  field.cpp
  formulas.cpp
  inequalities.cpp
  short_form.cpp
  signs.cpp
  solve.cpp
  statement.cpp
  theorem.cpp
  written.cpp)
