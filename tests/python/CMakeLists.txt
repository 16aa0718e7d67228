if(NOT ECSPLINE_PYTHON)
  return()
endif()

# OpenBLAS would keep a thread spinning on each core.
set(environment PYTHONPATH=${PROJECT_BINARY_DIR}/python OPENBLAS_NUM_THREADS=1)

if(ECSPLINE_SANITIZE)
  # Python itself is not sanitized, so it has to load the sanitizer's runtime first, and the C++
  # library, whose exceptions that runtime hooks. It does not free all its memory when it exits.
  set(preloads "")
  foreach(name libclang_rt.asan-${CMAKE_SYSTEM_PROCESSOR}.so libstdc++.so)
    execute_process(COMMAND ${CMAKE_CXX_COMPILER} -print-file-name=${name}
      OUTPUT_VARIABLE path OUTPUT_STRIP_TRAILING_WHITESPACE)
    if(NOT ECSPLINE_SANITIZE MATCHES address OR NOT IS_ABSOLUTE "${path}")
      message(FATAL_ERROR "With a sanitizer, the tests of the Python module need clang++, "
                          "AddressSanitizer and ${name}.")
    endif()
    string(APPEND preloads "${path}:")
  endforeach()
  list(APPEND environment LD_PRELOAD=${preloads} ASAN_OPTIONS=detect_leaks=0)
endif()

# pytest's usual capture would swallow a sanitizer's report.
add_test(NAME python COMMAND ${ecspline_module_python} -B -m pytest --quiet --capture=sys
  ${CMAKE_CURRENT_SOURCE_DIR})
set_tests_properties(python PROPERTIES ENVIRONMENT "${environment}" TIMEOUT 1200)
