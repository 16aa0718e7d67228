# How the command and the Python module write a file.
add_library(ecspline_output STATIC file_attributes.cpp file_format.cpp output_file.cpp)
target_include_directories(ecspline_output PUBLIC ${PROJECT_SOURCE_DIR}/lib)
target_link_libraries(ecspline_output PUBLIC ecspline PRIVATE ecspline_options)
set_target_properties(ecspline_output PROPERTIES
  POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)
