# What keeps a Release build short. `./dev bench release` shows what a change costs at run time.

# The compiler's budget for inlining is per translation unit, and these need all of it.
set(kernel_files lib/criterion/crossings.cpp lib/evaluator/cell_evaluation.cpp)
set_source_files_properties(${kernel_files} lib/threshold/stretch_prover.cpp PROPERTIES
  SKIP_UNITY_BUILD_INCLUSION ON)
# The loops over doubles in folders that are cold otherwise.
set_source_files_properties(lib/criterion/interval_pass.cpp lib/criterion/session.cpp
  lib/expression/evaluate.cpp lib/section/patch_basis.cpp lib/spline/extraction.cpp
  lib/surface/surface_evaluator.cpp PROPERTIES UNITY_GROUP warm)

# Levels are only ever lowered, so that a build that asks for less gets less.
if(NOT ECSPLINE_UNITY OR NOT CMAKE_CXX_FLAGS_RELEASE MATCHES "-O3")
  return()
endif()

# Most code spends its time in GMP, MPFR and malloc. At -O3 it would run a few percent faster, and
# take nearly twice as long to compile.
foreach(target ecspline ecspline_cli ecspline_cli_common ecspline_output)
  if(TARGET ${target})
    target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
  endif()
endforeach()

# Each unit would spend a second or two on these.
foreach(header algorithm array cmath filesystem functional map memory mutex numeric optional span
        sstream string unordered_map variant vector fmt/format.h gmpxx.h)
  target_precompile_headers(ecspline PRIVATE
    "$<$<AND:$<CONFIG:Release>,$<COMPILE_LANGUAGE:CXX>>:<${header}$<ANGLE-R>>")
endforeach()

# g++ crashes on headers that were precompiled at a lower level.
function(ecspline_raise_level level)
  set_source_files_properties(${ARGN} PROPERTIES
    COMPILE_OPTIONS $<$<CONFIG:Release>:${level}> SKIP_PRECOMPILE_HEADERS ON)
endfunction()
# An option on a file would take it out of its unit, so the option goes on the unit.
set(unit ${PROJECT_BINARY_DIR}/CMakeFiles/ecspline.dir/Unity/unity)
ecspline_raise_level(-O2 ${unit}_warm_cxx.cxx ${unit}_number_cxx.cxx ${unit}_expression_cxx.cxx
  ${unit}_spline_cxx.cxx ${unit}_criterion_cxx.cxx)
ecspline_raise_level(-O3 ${unit}_evaluator_cxx.cxx ${kernel_files})
