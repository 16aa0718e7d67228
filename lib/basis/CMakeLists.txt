target_sources(ecspline PRIVATE
  basis.cpp
  control_points.cpp
  curve.cpp
  domain.cpp
  end_values.cpp
  insertion.cpp
  reknot.cpp
  request.cpp
  segment.cpp
  splines.cpp
  segment_model.cpp
  typed_values.cpp
  weights.cpp
  window_functions.cpp)
