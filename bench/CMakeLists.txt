find_package(benchmark CONFIG REQUIRED)
find_package(Eigen3 CONFIG REQUIRED)
find_package(GSL REQUIRED)
find_package(nlohmann_json 3.11 CONFIG REQUIRED)

add_custom_target(benchmarks)

# ecspline_add_benchmark(<name> [<extra source>...])
#
# Builds <name>.cpp as bench_<name>, which `./dev bench <name>` runs. Google Benchmark's main is
# used unless the file has its own. ECSPLINE_EXAMPLES_DIR is the path of docs/examples, and
# ECSPLINE_CLI_PATH that of the command.
function(ecspline_add_benchmark name)
  add_executable(bench_${name} ${name}.cpp ${ARGN})
  target_link_libraries(bench_${name} PRIVATE
    ecspline ecspline_internal benchmark::benchmark_main Eigen3::Eigen GSL::gsl)
  target_compile_definitions(bench_${name} PRIVATE
    ECSPLINE_EXAMPLES_DIR="${PROJECT_SOURCE_DIR}/docs/examples"
    ECSPLINE_CLI_PATH="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/ecspline")
  add_dependencies(benchmarks bench_${name})
endfunction()

ecspline_add_benchmark(boxes)
target_link_libraries(bench_boxes PRIVATE nlohmann_json::nlohmann_json)
ecspline_add_benchmark(certificates)
ecspline_add_benchmark(evaluator)
ecspline_add_benchmark(fitting)
ecspline_add_benchmark(multiprecision)
ecspline_add_benchmark(precision)
ecspline_add_benchmark(ranges)
ecspline_add_benchmark(speed paper_test.cpp)
ecspline_add_benchmark(threshold)

# bench_release runs the command and the workloads of this tree against those of the latest release.
set(ECSPLINE_RELEASED_DIR "" CACHE PATH
  "A folder with `ecspline` and `workloads` of the release; by default they are built")
set(released_dir ${ECSPLINE_RELEASED_DIR})
ecspline_add_benchmark(release)
if(NOT released_dir)
  # From its commit, with the same compiler and flags.
  include(ExternalProject)
  ExternalProject_Add(released
    SOURCE_DIR ${CMAKE_CURRENT_SOURCE_DIR}/released
    BINARY_DIR ${PROJECT_BINARY_DIR}/released
    CMAKE_ARGS -DCMAKE_BUILD_TYPE=${CMAKE_BUILD_TYPE} -DCMAKE_CXX_COMPILER=${CMAKE_CXX_COMPILER}
               -DCMAKE_CXX_FLAGS=${CMAKE_CXX_FLAGS}
               -DCMAKE_CXX_COMPILER_LAUNCHER=${CMAKE_CXX_COMPILER_LAUNCHER}
    INSTALL_COMMAND ""
    BUILD_ALWAYS ON
    EXCLUDE_FROM_ALL ON)
  add_dependencies(bench_release released)
  set(released_dir ${PROJECT_BINARY_DIR}/released/bin)
endif()

add_executable(workloads workloads.cpp)
target_link_libraries(workloads PRIVATE ecspline ecspline_options)
target_compile_definitions(workloads PRIVATE
  ECSPLINE_EXAMPLES_DIR="${PROJECT_SOURCE_DIR}/docs/examples")

add_dependencies(bench_release workloads)
target_compile_definitions(bench_release PRIVATE
  ECSPLINE_CURRENT_DIR="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}"
  ECSPLINE_RELEASED_DIR="${released_dir}")
