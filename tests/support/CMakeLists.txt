add_library(ecspline_test_main OBJECT main.cpp)
target_link_libraries(ecspline_test_main PUBLIC Boost::unit_test_framework ecspline_options)
target_compile_definitions(ecspline_test_main PUBLIC BOOST_TEST_DYN_LINK)

add_library(ecspline_test_support STATIC files.cpp json.cpp process.cpp random_spaces.cpp)
target_include_directories(ecspline_test_support PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(ecspline_test_support PRIVATE ecspline ecspline_options nlohmann_json::nlohmann_json)

# Each path reaches one file only, so that the other objects are the same in every build folder.
set_source_files_properties(files.cpp PROPERTIES COMPILE_DEFINITIONS
  "ECSPLINE_EXAMPLES_DIR=\"${PROJECT_SOURCE_DIR}/docs/examples\";ECSPLINE_CASES_DIR=\"${PROJECT_SOURCE_DIR}/tests/cases\"")
set_source_files_properties(process.cpp PROPERTIES COMPILE_DEFINITIONS
  "ECSPLINE_CLI_PATH=\"${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/ecspline\"")
