target_sources(ecspline PRIVATE
  cascade.cpp
  check.cpp
  crossings.cpp
  exact_pass.cpp
  explain.cpp
  interval_pass.cpp
  local_coefficients.cpp
  remedy.cpp
  session.cpp
  version.cpp)
