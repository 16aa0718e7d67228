target_sources(ecspline PRIVATE family.cpp field.cpp)
