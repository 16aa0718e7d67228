if(NOT ECSPLINE_PYTHON)
  return()
endif()

add_test(NAME python COMMAND ${ecspline_module_python} -B -m pytest --quiet ${CMAKE_CURRENT_SOURCE_DIR})
# OpenBLAS would keep a thread spinning on each core.
set(environment PYTHONPATH=${PROJECT_BINARY_DIR}/python OPENBLAS_NUM_THREADS=1)
set_tests_properties(python PROPERTIES ENVIRONMENT "${environment}" TIMEOUT 1200)
