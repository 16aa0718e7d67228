ecspline_add_test(evaluator evaluator_test.cpp TAGS threads)
ecspline_add_test(allocation allocation_test.cpp)

target_sources(test_rigour PRIVATE
  double_fitting_test.cpp
  ${PROJECT_SOURCE_DIR}/lib/evaluator/double_fitting.cpp
  ${PROJECT_SOURCE_DIR}/lib/evaluator/exponential_jets.cpp)
