# The Python package: the extension _core, and the folder ecspline/ around it.
find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
# A pybind11 that pip installed is not where CMake looks.
execute_process(COMMAND ${Python_EXECUTABLE} -m pybind11 --cmakedir
  OUTPUT_VARIABLE pybind11_hint OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
find_package(pybind11 2.10 CONFIG REQUIRED HINTS ${pybind11_hint})

# The loops over points are a target of their own, since the rest gains nothing from a higher level
# and would take twice as long to compile.
add_library(ecspline_python_sampling OBJECT float_set.cpp sampling.cpp)
target_link_libraries(ecspline_python_sampling PRIVATE ecspline ecspline_options)

Python_add_library(ecspline_python MODULE WITH_SOABI
  bases.cpp
  certificates.cpp
  boxes.cpp
  conversion.cpp
  files.cpp
  fitting.cpp
  formulas.cpp
  matrices.cpp
  module.cpp
  pictures.cpp
  proofs.cpp
  spaces.cpp
  surfaces.cpp
  unlocked.cpp)
target_compile_options(ecspline_python PRIVATE $<$<CONFIG:Release>:-O1>)
target_link_libraries(ecspline_python PRIVATE
  ecspline_python_sampling ecspline ecspline_output ecspline_options pybind11::headers)

foreach(target ecspline_python ecspline_python_sampling)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/lib)
  set_target_properties(${target} PROPERTIES
    POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)
endforeach()

# With python/ of the build folder on its path, Python can import the package. The links keep it
# up to date with the sources.
set(package ${PROJECT_BINARY_DIR}/python/ecspline)
set_target_properties(ecspline_python PROPERTIES
  OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY $<1:${package}>)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ecspline)
file(GLOB package_files ecspline/*.py ecspline/*.pyi ecspline/py.typed)
file(MAKE_DIRECTORY ${package})
foreach(path IN LISTS package_files)
  cmake_path(GET path FILENAME name)
  file(CREATE_LINK ${path} ${package}/${name} SYMBOLIC)
endforeach()
# The checker of certificates lies beside the package, so that it runs without importing that.
set(checker ${PROJECT_SOURCE_DIR}/lib/certificate/ecspline_verify.py)
file(CREATE_LINK ${checker} ${PROJECT_BINARY_DIR}/python/ecspline_verify.py SYMBOLIC)

set(ECSPLINE_PYTHON_INSTALL_DIR "" CACHE STRING
  "Where the Python package goes, below the prefix; by default lib/pythonX.Y/site-packages")
set(site "${ECSPLINE_PYTHON_INSTALL_DIR}")
if(site STREQUAL "")
  set(site lib/python${Python_VERSION_MAJOR}.${Python_VERSION_MINOR}/site-packages)
endif()
if(ECSPLINE_INSTALL OR SKBUILD)
  install(TARGETS ecspline_python LIBRARY DESTINATION ${site}/ecspline)
  install(FILES ${package_files} DESTINATION ${site}/ecspline)
  install(FILES ${checker} DESTINATION ${site})
endif()
if(BUILD_SHARED_LIBS AND NOT CMAKE_INSTALL_RPATH)
  cmake_path(ABSOLUTE_PATH site BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX} OUTPUT_VARIABLE full_site)
  file(RELATIVE_PATH module_to_lib ${full_site}/ecspline ${CMAKE_INSTALL_FULL_LIBDIR})
  set_target_properties(ecspline_python PROPERTIES
    INSTALL_RPATH "$<IF:$<PLATFORM_ID:Darwin>,@loader_path,$ORIGIN>/${module_to_lib}")
endif()

# For the tests.
set(ecspline_module_python ${Python_EXECUTABLE} PARENT_SCOPE)
set(ecspline_module_site ${site} PARENT_SCOPE)
