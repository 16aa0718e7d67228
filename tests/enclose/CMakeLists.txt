ecspline_add_test(enclose sign_test.cpp subdivide_test.cpp taylor_model_test.cpp)
