foreach(name addresses consumer conversions design_curve every_name first_check)
  add_executable(compatibility_${name} programs/${name}.cpp)
  target_link_libraries(compatibility_${name} PRIVATE ecspline::ecspline ecspline_options)
  add_test(NAME compatibility.${name} COMMAND compatibility_${name})
  set_tests_properties(compatibility.${name} PROPERTIES TIMEOUT 1200)
endforeach()

# The examples only print. With a pattern CTest ignores the exit code, so each reaches the last line.
function(ecspline_expect_output name pattern)
  set_tests_properties(compatibility.${name} PROPERTIES
    PASS_REGULAR_EXPRESSION "${pattern}\n$" FAIL_REGULAR_EXPRESSION Sanitizer)
endfunction()
ecspline_expect_output(consumer "3.14: suitable\nh = 3.15: not_suitable")
ecspline_expect_output(design_curve
  "refined: length 6.283185307179586476.*length 6.842862534200862211.*at 1: -0.864687 0.675615")
ecspline_expect_output(first_check
  "-3.66: suitable\nbeta = -3.67: not_suitable.*, -3.66097544342490383853603887793[0-9]*]")

ecspline_add_python_test(compatibility.answers replay.py $<TARGET_FILE:ecspline_cli>)
