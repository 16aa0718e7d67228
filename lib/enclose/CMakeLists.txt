target_sources(ecspline PRIVATE
  box.cpp
  box_model.cpp
  crease.cpp
  exponentials.cpp
  gauss_rule.cpp
  largest_size.cpp
  mapped_box.cpp
  range.cpp
  removable.cpp
  sign.cpp
  unfold.cpp)
