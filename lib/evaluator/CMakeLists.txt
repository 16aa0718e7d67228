target_sources(ecspline PRIVATE
  cell_evaluation.cpp
  cell_fitting.cpp
  double_fitting.cpp
  exponential_jets.cpp
  fixed_cell.cpp
  function_sizes.cpp
  knot_search.cpp
  untabulated.cpp
  wide_tables.cpp)
