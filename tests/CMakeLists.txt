find_package(Boost 1.74 CONFIG REQUIRED COMPONENTS unit_test_framework)
find_package(nlohmann_json 3.11 CONFIG REQUIRED)

if(NOT ECSPLINE_CLI)
  message(FATAL_ERROR "The tests run the command: set ECSPLINE_CLI=ON or BUILD_TESTING=OFF.")
endif()

# The time of a test is spent in the library, and a higher level only slows its compilation.
add_compile_options($<$<CONFIG:Release>:-O1>)

add_subdirectory(support)

# CI runs the tests with these labels again in a build of their own: `threads` under
# ThreadSanitizer, `ties` without Calcium, `rigour` at -O0 and -O3 with both compilers.
# The target tests_<label> builds what `ctest -L <label>` needs.
foreach(label threads ties rigour)
  add_custom_target(tests_${label})
endforeach()

# ecspline_add_test(<area> <file>... [USES_CLI] [STANDALONE] [LABELS <label>...] [TAGS <label>...])
#
# Adds the Boost.Test executable test_<area>. Its files include <boost/test/unit_test.hpp> and
# define no main. They may include "support/....hpp" and the headers under lib/.
#   USES_CLI    Builds the command first, for run_cli().
#   STANDALONE  Links neither the library nor tests/support: list the sources that it needs.
#   LABELS      CTest labels for the whole executable.
#   TAGS        CTest labels for just the cases decorated with *boost::unit_test::label("<label>").
function(ecspline_add_test area)
  cmake_parse_arguments(PARSE_ARGV 1 arg "USES_CLI;STANDALONE" "" "LABELS;TAGS")
  set(target test_${area})
  add_executable(${target} ${arg_UNPARSED_ARGUMENTS})
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_link_libraries(${target} PRIVATE ecspline_test_main ecspline_internal)
  if(NOT arg_STANDALONE)
    target_link_libraries(${target} PRIVATE ecspline_test_support ecspline)
  endif()
  if(arg_USES_CLI)
    add_dependencies(${target} ecspline_cli)
  endif()
  foreach(label IN LISTS arg_LABELS arg_TAGS)
    add_dependencies(tests_${label} ${target})
  endforeach()

  list(TRANSFORM arg_TAGS PREPEND "--run_test=!@" OUTPUT_VARIABLE untagged)
  add_test(NAME ${area} COMMAND ${target} ${untagged})
  set_tests_properties(${area} PROPERTIES LABELS "${arg_LABELS}" TIMEOUT 1200)
  foreach(tag IN LISTS arg_TAGS)
    add_test(NAME ${area}.${tag} COMMAND ${target} --run_test=@${tag})
    set_tests_properties(${area}.${tag} PROPERTIES LABELS "${tag};${arg_LABELS}" TIMEOUT 1200)
  endforeach()
endfunction()

# Chooses the Python for the tests of this folder. The system's modules belong to the system's
# Python, which need not be the first on PATH. If neither has them, the tests fail and name one.
function(ecspline_use_python_with modules)
  set(ecspline_test_python python3 PARENT_SCOPE)
  foreach(candidate python3 /usr/bin/python3)
    execute_process(COMMAND ${candidate} -c "import ${modules}, sys, tomllib; print(sys.executable)"
      RESULT_VARIABLE status OUTPUT_VARIABLE path OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
    if(status EQUAL 0)
      set(ecspline_test_python ${path} PARENT_SCOPE)
      break()
    endif()
  endforeach()
endfunction()
ecspline_use_python_with("mpmath, scipy")

# ecspline_add_python_test(<name> <script> [<argument>...])
function(ecspline_add_python_test name script)
  add_test(NAME ${name}
    COMMAND ${ecspline_test_python} -B ${CMAKE_CURRENT_SOURCE_DIR}/${script} ${ARGN})
  set_tests_properties(${name} PROPERTIES TIMEOUT 1200)
endfunction()

foreach(area number expression enclose space table section spline criterion formula threshold certificate sweep basis evaluator surface integral fit multiprecision plot cli python reference compatibility package)
  add_subdirectory(${area})
endforeach()
