# The ways in which other programs use the library.

# Each docs/examples/*.cpp must build and exit with 0. It runs in a scratch folder that has docs/
# in it, so it can name files as from the top of the project.
set(examples_dir ${PROJECT_SOURCE_DIR}/docs/examples)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${examples_dir})
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/docs ${CMAKE_CURRENT_BINARY_DIR}/docs SYMBOLIC)
file(GLOB examples ${examples_dir}/*.cpp)
foreach(source IN LISTS examples)
  cmake_path(GET source STEM name)
  add_executable(example_${name} ${source})
  target_link_libraries(example_${name} PRIVATE ecspline::ecspline ecspline_options)
  add_test(NAME example.${name} COMMAND example_${name})
  set_tests_properties(example.${name} PROPERTIES TIMEOUT 1200)
endforeach()

# A sanitized library does not link into a plain program.
if(ECSPLINE_SANITIZE OR NOT ECSPLINE_INSTALL)
  return()
endif()

foreach(name fetch_content headers install cpack parent_flags)
  add_test(NAME package.${name} COMMAND ${CMAKE_COMMAND}
    -DSOURCE=${PROJECT_SOURCE_DIR}
    -DBUILD=${PROJECT_BINARY_DIR}
    -DSCRATCH=${CMAKE_CURRENT_BINARY_DIR}/${name}
    -DGENERATOR=${CMAKE_GENERATOR}
    -DCXX=${CMAKE_CXX_COMPILER}
    -DLAUNCHER=${CMAKE_CXX_COMPILER_LAUNCHER}
    -DVERSION=${PROJECT_VERSION}
    -DLIBDIR=${CMAKE_INSTALL_LIBDIR}
    -DPYTHON=${ecspline_module_python}
    -DSITE=${ecspline_module_site}
    -P ${CMAKE_CURRENT_SOURCE_DIR}/${name}.cmake)
  set_tests_properties(package.${name} PROPERTIES LABELS package TIMEOUT 1200)
endforeach()
# It compiles the library again, so it starts first and the other tests run beside it.
set_tests_properties(package.fetch_content PROPERTIES COST 1000)
# Both write the build folder's install manifest.
set_tests_properties(package.install package.cpack PROPERTIES RESOURCE_LOCK install)
