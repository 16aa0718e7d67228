# The latest release, 1.1.0, from the history of this repository, with the workloads built against it.
cmake_minimum_required(VERSION 3.22)
project(ecspline_released LANGUAGES C CXX)

get_filename_component(root ${PROJECT_SOURCE_DIR}/../.. ABSOLUTE)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(ECSPLINE_CLI ON CACHE BOOL "")

include(FetchContent)
FetchContent_Declare(ecspline
  GIT_REPOSITORY ${root}
  GIT_TAG c4b79d5f7e17e2969c625a0811ef2d36ff2b1df5)
FetchContent_MakeAvailable(ecspline)

add_executable(workloads ${root}/bench/workloads.cpp)
target_link_libraries(workloads PRIVATE ecspline::ecspline)
target_compile_definitions(workloads PRIVATE ECSPLINE_EXAMPLES_DIR="${root}/docs/examples")
