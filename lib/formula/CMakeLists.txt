target_sources(ecspline PRIVATE)
