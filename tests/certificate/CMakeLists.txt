ecspline_add_python_test(certificate.checker test_checker.py)
foreach(name writer mutations)
  ecspline_add_python_test(certificate.${name} test_${name}.py)
  set_tests_properties(certificate.${name} PROPERTIES
    ENVIRONMENT ECSPLINE=$<TARGET_FILE:ecspline_cli>)
endforeach()
