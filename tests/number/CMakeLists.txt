ecspline_add_test(number number_test.cpp shared_pieces_test.cpp TAGS ties)
ecspline_add_test(extremes caller_state_test.cpp environment_test.cpp extremes_test.cpp)

# Small enough for CI to build again with each compiler and level of optimisation.
ecspline_add_test(rigour
  banded_test.cpp
  fine_ball_test.cpp
  rigour_test.cpp
  ${PROJECT_SOURCE_DIR}/lib/criterion/crossings.cpp
  ${PROJECT_SOURCE_DIR}/lib/number/ball.cpp
  ${PROJECT_SOURCE_DIR}/lib/number/banded.cpp
  ${PROJECT_SOURCE_DIR}/lib/number/exact_rational.cpp
  ${PROJECT_SOURCE_DIR}/lib/number/fine_ball.cpp
  ${PROJECT_SOURCE_DIR}/lib/number/mp_interval.cpp
  ${PROJECT_SOURCE_DIR}/lib/spline/extraction.cpp
  STANDALONE
  LABELS rigour)

# Where such flags get past the build, as in one without CMake, the source refuses them.
foreach(flag fast-math unsafe-math-optimizations)
  add_test(NAME refuses.${flag} COMMAND ${CMAKE_CXX_COMPILER} -std=c++20 -f${flag} -fsyntax-only
    -x c++ ${PROJECT_SOURCE_DIR}/lib/number/ieee.hpp)
  set_tests_properties(refuses.${flag} PROPERTIES
    LABELS rigour PASS_REGULAR_EXPRESSION "do not compile it with -ffast-math")
endforeach()
