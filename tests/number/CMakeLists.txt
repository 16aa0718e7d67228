ecspline_add_test(number number_test.cpp shared_pieces_test.cpp TAGS ties)
ecspline_add_test(extremes caller_state_test.cpp extremes_test.cpp)

# Small enough for CI to build again with each compiler and level of optimisation.
ecspline_add_test(rigour
  fine_ball_test.cpp
  rigour_test.cpp
  ${PROJECT_SOURCE_DIR}/lib/criterion/crossings.cpp
  ${PROJECT_SOURCE_DIR}/lib/number/ball.cpp
  ${PROJECT_SOURCE_DIR}/lib/number/exact_rational.cpp
  ${PROJECT_SOURCE_DIR}/lib/number/fine_ball.cpp
  ${PROJECT_SOURCE_DIR}/lib/number/mp_interval.cpp
  STANDALONE
  LABELS rigour)

add_test(NAME refuses_fast_math
  COMMAND ${CMAKE_CXX_COMPILER} -std=c++20 -ffast-math -E -o ${CMAKE_CURRENT_BINARY_DIR}/fast_math.ii
          "-I$<JOIN:$<TARGET_PROPERTY:test_rigour,INCLUDE_DIRECTORIES>,;-I>"
          ${PROJECT_SOURCE_DIR}/lib/number/ball.cpp
  COMMAND_EXPAND_LISTS)
set_tests_properties(refuses_fast_math PROPERTIES
  LABELS rigour PASS_REGULAR_EXPRESSION "do not compile it with -ffast-math")
