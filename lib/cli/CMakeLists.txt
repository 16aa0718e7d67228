find_package(CLI11 2.1 CONFIG REQUIRED)
find_package(nlohmann_json 3.11 CONFIG REQUIRED)

# What the commands share. A library of its own, so that the tests can link it.
add_library(ecspline_cli_common STATIC
  arguments.cpp
  csv.cpp
  figure.cpp
  input.cpp
  interrupt.cpp
  json.cpp
  output.cpp
  terminal.cpp
  verdict.cpp)
target_include_directories(ecspline_cli_common PUBLIC ${PROJECT_SOURCE_DIR}/lib)
target_link_libraries(ecspline_cli_common
  PUBLIC ecspline ecspline_output ecspline_options fmt::fmt
  PRIVATE nlohmann_json::nlohmann_json)

add_executable(ecspline_cli
  certificate_output.cpp
  check_command.cpp
  commands.cpp
  critical_length_command.cpp
  data_input.cpp
  eval_command.cpp
  explore_command.cpp
  fit_command.cpp
  fit_output.cpp
  formula_commands.cpp
  insert_command.cpp
  interpolate_command.cpp
  main.cpp
  matrix_command.cpp
  mesh_command.cpp
  parser.cpp
  plot_command.cpp
  points.cpp
  sweep_command.cpp
  range_command.cpp
  range_end.cpp
  region_command.cpp
  value_writer.cpp
)
set_target_properties(ecspline_cli PROPERTIES OUTPUT_NAME ecspline)
target_link_libraries(ecspline_cli PRIVATE ecspline_cli_common CLI11::CLI11)
