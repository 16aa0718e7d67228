target_sources(ecspline PRIVATE assumptions.cpp comparison.cpp family.cpp field.cpp inequalities.cpp signs.cpp theorem.cpp)
