# Sets `variable` to the given files of page/, joined. Editing one of them configures again.
function(read_page_files variable)
  set(joined "")
  foreach(name IN LISTS ARGN)
    file(READ ${CMAKE_CURRENT_SOURCE_DIR}/page/${name} contents)
    string(APPEND joined "${contents}")
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS page/${name})
  endforeach()
  set(${variable} "${joined}" PARENT_SCOPE)
endfunction()

read_page_files(page_html explore.html)
read_page_files(page_style explore.css)
read_page_files(page_script chart.js slider.js curve.js memory.js explore.js)
configure_file(page_files.cpp.in page_files.cpp @ONLY)

target_sources(ecspline PRIVATE
  curve_plot.cpp
  domain.cpp
  explore.cpp
  figure.cpp
  function_plot.cpp
  geometry.cpp
  outline.cpp
  panel.cpp
  polygon.cpp
  region_plot.cpp
  samples.cpp
  slider.cpp
  subject.cpp
  surface_plot.cpp
  sweep_plot.cpp
  text.cpp
  ticks.cpp
  ${CMAKE_CURRENT_BINARY_DIR}/page_files.cpp)
