ecspline_add_test(enclose regions_test.cpp sign_test.cpp subdivide_test.cpp taylor_model_test.cpp)
