ecspline_add_test(section local_basis_test.cpp quasi_test.cpp sections_test.cpp zero_search_test.cpp TAGS ties)
