target_sources(ecspline PRIVATE box.cpp range.cpp sign.cpp)
