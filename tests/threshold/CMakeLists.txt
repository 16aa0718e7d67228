ecspline_add_test(awkward awkward_test.cpp USES_CLI)
ecspline_add_test(valid_stretches validity_test.cpp)
ecspline_add_test(threshold
  critical_length_test.cpp
  quasi_test.cpp
  range_test.cpp
  region_test.cpp
  USES_CLI
  TAGS threads ties
)
ecspline_add_test(stretches stretch_test.cpp USES_CLI)
ecspline_add_test(boxes box_test.cpp USES_CLI TAGS threads)
ecspline_add_test(all_ranges all_ranges_test.cpp far_ends_test.cpp USES_CLI)
