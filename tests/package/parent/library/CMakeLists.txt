separate_arguments(options UNIX_COMMAND "${FLAGS}")
set(CMAKE_CXX_FLAGS "-O2 ${FLAGS}")
set(CMAKE_SHARED_LINKER_FLAGS "${FLAGS}")
# CMake drops an option that it has seen before, so the parent may use up the safe ones.
add_compile_options(-fno-fast-math -ffp-contract=off ${options})
add_link_options(-fno-fast-math -fno-unsafe-math-optimizations ${options})
add_library(parent_options INTERFACE)
target_compile_options(parent_options INTERFACE "SHELL:${FLAGS}")
link_libraries(parent_options)

add_subdirectory(${SOURCE} ecspline)
target_compile_options(ecspline PRIVATE "SHELL:-O2 ${FLAGS}")
set_property(TARGET ecspline PROPERTY SOURCES ${CMAKE_CURRENT_SOURCE_DIR}/probe.cpp)
