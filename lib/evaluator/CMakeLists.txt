target_sources(ecspline PRIVATE
  cell_evaluation.cpp
  cell_fitting.cpp
  double_fitting.cpp
  double_tables.cpp
  exponential_jets.cpp
  fixed_cell.cpp
  knot_search.cpp
  sized_basis.cpp
  untabulated.cpp
  wide_tables.cpp)
