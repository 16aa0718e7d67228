ecspline_add_test(criterion
  answers_test.cpp
  methods_test.cpp
  properties_test.cpp
  TAGS ties threads)
