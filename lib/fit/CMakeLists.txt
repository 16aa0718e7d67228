target_sources(ecspline PRIVATE
  proved_points.cpp
)
