cmake_minimum_required(VERSION 3.22)
project(ecspline
  VERSION 1.2.0
  DESCRIPTION "Certified suitability test for piecewise Chebyshevian spline spaces"
  LANGUAGES C CXX)

option(ECSPLINE_CLI "Build the ecspline command" ${PROJECT_IS_TOP_LEVEL})
option(ECSPLINE_INSTALL "Generate the install rules" ${PROJECT_IS_TOP_LEVEL})
option(ECSPLINE_WITH_CALCIUM "Decide exact ties with Calcium, if it is found" ON)
option(ECSPLINE_UNITY "Compile each folder as one translation unit, which is faster" ON)
option(ECSPLINE_PYTHON "Build the Python module" OFF)
option(ECSPLINE_BENCH "Build the benchmarks" OFF)
option(ECSPLINE_FUZZ "Build the libFuzzer targets (needs clang++)" OFF)
option(ECSPLINE_WERROR "Treat compiler warnings as errors" OFF)
set(ECSPLINE_SANITIZE "" CACHE STRING "Sanitizers, such as address,undefined or thread")

if(PROJECT_IS_TOP_LEVEL)
  option(BUILD_TESTING "Build the tests" ON)
  option(BUILD_SHARED_LIBS "Build a shared library" OFF)
  get_property(multi_config GLOBAL PROPERTY GENERATOR_IS_MULTI_CONFIG)
  if(NOT CMAKE_BUILD_TYPE AND NOT multi_config)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "The type of build" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
endif()

include(GNUInstallDirs)
include(lib/cmake/dependencies.cmake)
include(lib/cmake/options.cmake)

add_library(ecspline include/ecspline/ecspline.hpp)
add_library(ecspline::ecspline ALIAS ecspline)
set_target_properties(ecspline PROPERTIES
  LINKER_LANGUAGE CXX
  POSITION_INDEPENDENT_CODE ON
  UNITY_BUILD_MODE GROUP
  VERSION ${PROJECT_VERSION}
  # Structs grow from one minor release to the next, so only the source stays compatible.
  SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
target_compile_features(ecspline PUBLIC cxx_std_20)
target_include_directories(ecspline PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(ecspline
  PUBLIC Boost::headers ecspline::mpfi ecspline::mpfr ecspline::gmp
  PRIVATE $<BUILD_INTERFACE:ecspline_internal> ecspline::gmpxx fmt::fmt
          tomlplusplus::tomlplusplus Threads::Threads)
# With -fPIC alone, g++ may not inline one function of the library into another.
target_compile_options(ecspline PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>)
set_source_files_properties(lib/criterion/version.cpp PROPERTIES
  COMPILE_DEFINITIONS ECSPLINE_VERSION="${PROJECT_VERSION}")

if(ECSPLINE_HAVE_CALCIUM)
  # Only C files see Calcium, so every C++ object is the same with and without it.
  target_link_libraries(ecspline PRIVATE ${ecspline_calcium_targets})
  target_include_directories(ecspline SYSTEM PRIVATE
    $<$<COMPILE_LANGUAGE:C>:${ECSPLINE_CALCIUM_INCLUDE_DIR}>)
  target_compile_definitions(ecspline PRIVATE $<$<COMPILE_LANGUAGE:C>:ECSPLINE_HAVE_CALCIUM=1>)
endif()

foreach(part number expression enclose space table section spline criterion formula threshold certificate sweep basis
        evaluator integral surface fit exchange print plot)
  add_subdirectory(lib/${part})
  file(GLOB sources lib/${part}/*.cpp)
  set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${part})
endforeach()

if(ECSPLINE_CLI OR ECSPLINE_PYTHON)
  add_subdirectory(lib/output)
endif()
if(ECSPLINE_CLI)
  add_subdirectory(lib/cli)
endif()
if(ECSPLINE_PYTHON)
  add_subdirectory(lib/python)
endif()
include(lib/cmake/levels.cmake)
if(ECSPLINE_INSTALL)
  include(lib/cmake/install.cmake)
endif()
if(PROJECT_IS_TOP_LEVEL AND BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()
if(ECSPLINE_FUZZ)
  add_subdirectory(tests/fuzz)
endif()
if(ECSPLINE_BENCH)
  add_subdirectory(bench)
endif()
