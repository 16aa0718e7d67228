# A parent that hands FLAGS to ecspline in every way that CMake has. The library's sources give way
# to one probe, which so gets their compiler flags and their link line.
cmake_minimum_required(VERSION 3.22)
project(parent LANGUAGES CXX)

add_subdirectory(library)
add_executable(program program.cpp)
target_link_libraries(program PRIVATE ecspline::ecspline)
