target_sources(ecspline PRIVATE
  plain_test.cpp
  sweep.cpp)
