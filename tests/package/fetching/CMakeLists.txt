cmake_minimum_required(VERSION 3.22)
project(fetching LANGUAGES CXX)

include(FetchContent)
FetchContent_Declare(ecspline GIT_REPOSITORY ${REPOSITORY} GIT_TAG main)
FetchContent_MakeAvailable(ecspline)

if(CMAKE_BUILD_TYPE OR TARGET ecspline_cli OR TARGET ecspline_test_main)
  message(FATAL_ERROR "As a subproject, ecspline must add the library and nothing else.")
endif()

# Each file is compiled on its own here, and would spend most of its time on these.
foreach(header algorithm array filesystem functional map memory optional span string unordered_map
        vector fmt/format.h gmpxx.h)
  target_precompile_headers(ecspline PRIVATE "$<$<COMPILE_LANGUAGE:CXX>:<${header}$<ANGLE-R>>")
endforeach()

add_executable(consumer ${EXAMPLES}/consumer/main.cpp)
target_link_libraries(consumer PRIVATE ecspline::ecspline)
add_executable(fast_math fast_math.cpp)
target_link_libraries(fast_math PRIVATE ecspline::ecspline)
add_executable(borderline ${EXAMPLES}/borderline.cpp)
target_link_libraries(borderline PRIVATE ecspline::ecspline)
