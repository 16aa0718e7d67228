target_sources(ecspline PRIVATE
  derived_space.cpp
  extraction.cpp
  instance.cpp
  window.cpp)
