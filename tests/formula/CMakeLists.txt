ecspline_add_test(formula theorem_test.cpp TAGS ties threads)
