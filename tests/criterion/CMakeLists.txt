ecspline_add_test(criterion
  answers_test.cpp
  methods_test.cpp
  properties_test.cpp
  remedy_test.cpp
  TAGS ties threads)
