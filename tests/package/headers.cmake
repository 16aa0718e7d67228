# Each public header compiles alone, without a warning, and ecspline.hpp includes it. Only
# multiprecision.hpp brings in Boost, GMP or MPFR.
include(${CMAKE_CURRENT_LIST_DIR}/common.cmake)

file(READ ${SOURCE}/include/ecspline/ecspline.hpp umbrella)
file(GLOB headers RELATIVE ${SOURCE}/include ${SOURCE}/include/ecspline/*.hpp)
foreach(header IN LISTS headers)
  if(NOT header MATCHES "/(ecspline|multiprecision).hpp" AND NOT umbrella MATCHES "<${header}>")
    message(FATAL_ERROR "ecspline.hpp does not include ${header}")
  endif()
  file(WRITE ${SCRATCH}/alone.cpp "#include <${header}>\n#include <${header}>\n")
  foreach(compiler IN LISTS compilers)
    run(${compiler} -std=c++20 -fsyntax-only -Wall -Wextra -Wpedantic -Wshadow -Werror
        -I${SOURCE}/include alone.cpp)
  endforeach()
endforeach()

run(${CXX} -std=c++20 -M -I${SOURCE}/include ${SOURCE}/include/ecspline/ecspline.hpp)
if(output MATCHES "include/boost/|/(gmp|mpfr|mpfi)[.]h")
  message(FATAL_ERROR "ecspline.hpp includes ${CMAKE_MATCH_0}")
endif()

# A generator that cannot be traced does not compile, and the message says why.
function(expect_refusal generator message)
  file(WRITE ${SCRATCH}/refused.cpp
    "#include <ecspline/formula.hpp>\nauto section = ecspline::generators(${generator});\n")
  foreach(compiler IN LISTS compilers)
    execute_process(COMMAND ${compiler} -std=c++20 -fsyntax-only -I${SOURCE}/include
                    ${SCRATCH}/refused.cpp RESULT_VARIABLE status ERROR_VARIABLE errors)
    string(REGEX MATCH "error: [^\n]*" first_error "${errors}")
    if(status EQUAL 0 OR NOT first_error MATCHES "${message}")
      message(FATAL_ERROR "${compiler} did not say '${message}' of ${generator}:\n${errors}")
    endif()
  endforeach()
endfunction()
expect_refusal("[](auto x) { return x < 0 ? -x : x; }" "must not branch")
expect_refusal("[](auto x) { return 1 != x ? x : x * x; }" "must not branch")
expect_refusal("[](auto x) { if (x) { return x; } return -x; }" "must not branch")
expect_refusal("[](double x) { return x; }" "generic function")
