# The install rules, the CMake package, the pkg-config file and CPack. An install can be moved:
# everything in it finds the rest by a relative path.
include(CMakePackageConfigHelpers)

install(TARGETS ecspline EXPORT ecspline-targets)
install(DIRECTORY include/ecspline TYPE INCLUDE)
install(FILES LICENSE TYPE DOC)

get_target_property(library_type ecspline TYPE)
string(COMPARE EQUAL ${library_type} STATIC_LIBRARY is_static)

if(ECSPLINE_CLI)
  if(NOT is_static AND NOT CMAKE_INSTALL_RPATH)
    file(RELATIVE_PATH bin_to_lib ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
    set_target_properties(ecspline_cli PROPERTIES
      INSTALL_RPATH "$<IF:$<PLATFORM_ID:Darwin>,@loader_path,$ORIGIN>/${bin_to_lib}")
  endif()
  install(TARGETS ecspline_cli)
  install(PROGRAMS lib/certificate/ecspline_verify.py TYPE BIN RENAME ecspline-verify)
endif()

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/ecspline)
install(EXPORT ecspline-targets NAMESPACE ecspline:: DESTINATION ${package_dir})
configure_file(lib/cmake/ecspline-config.cmake.in ecspline-config.cmake @ONLY)
write_basic_package_version_file(ecspline-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES
  ${PROJECT_BINARY_DIR}/ecspline-config.cmake
  ${PROJECT_BINARY_DIR}/ecspline-config-version.cmake
  lib/cmake/import_library.cmake
  DESTINATION ${package_dir})

# Sets `result` to the -L and -l flags of the imported targets that follow.
function(ecspline_link_flags result)
  set(flags "")
  foreach(target IN LISTS ARGN)
    get_target_property(type ${target} TYPE)
    if(type STREQUAL INTERFACE_LIBRARY)
      continue()
    endif()
    get_target_property(path ${target} LOCATION)
    cmake_path(GET path PARENT_PATH folder)
    cmake_path(GET path STEM name)
    if(NOT folder IN_LIST CMAKE_CXX_IMPLICIT_LINK_DIRECTORIES)
      list(APPEND flags "-L${folder}")
    endif()
    string(REGEX REPLACE "^lib" "-l" flag ${name})
    list(APPEND flags ${flag})
  endforeach()
  list(JOIN flags " " joined)
  set(${result} "${joined}" PARENT_SCOPE)
endfunction()

# A static library needs its private dependencies on every link line, even without --static.
ecspline_link_flags(pc_libs ecspline::mpfi ecspline::mpfr ecspline::gmp)
ecspline_link_flags(pc_private_libs ${ecspline_calcium_targets} ecspline::gmpxx
                    fmt::fmt tomlplusplus::tomlplusplus)
string(APPEND pc_private_libs " -pthread")
if(is_static)
  set(pc_libs "${pc_private_libs} ${pc_libs}")
  set(pc_private_libs "")
endif()
# multiprecision.hpp includes the headers of these.
set(pc_includes "")
foreach(target Boost::headers ecspline::mpfi ecspline::mpfr ecspline::gmp)
  get_property(folders TARGET ${target} PROPERTY INTERFACE_INCLUDE_DIRECTORIES)
  list(APPEND pc_includes ${folders})
endforeach()
list(REMOVE_ITEM pc_includes ${CMAKE_CXX_IMPLICIT_INCLUDE_DIRECTORIES})
list(REMOVE_DUPLICATES pc_includes)
list(TRANSFORM pc_includes PREPEND " -I")
list(JOIN pc_includes "" pc_includes)
file(RELATIVE_PATH pc_to_include
  ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(lib/cmake/ecspline.pc.in ecspline.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/ecspline.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR TGZ)
  find_program(ECSPLINE_SHLIBDEPS dpkg-shlibdeps)
  mark_as_advanced(ECSPLINE_SHLIBDEPS)
  if(ECSPLINE_SHLIBDEPS)
    list(APPEND CPACK_GENERATOR DEB)
  endif()
  set(CPACK_PACKAGE_VENDOR "The ecspline project")
  set(CPACK_PACKAGE_CONTACT "The ecspline project" CACHE STRING "The maintainer of the packages")
  set(CPACK_PACKAGE_DESCRIPTION "The ecspline command, with the C++ library and its headers.")
  set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
  set(CPACK_STRIP_FILES ON)
  set(CPACK_SOURCE_GENERATOR TGZ)
  set(CPACK_SOURCE_IGNORE_FILES "^${PROJECT_SOURCE_DIR}/(build[^/]*|[.]git|[.]cache)/")

  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION math)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "python3 (>= 3.9)") # for ecspline-verify
  # dpkg-shlibdeps finds what running needs. These are what linking needs.
  set(development_packages libboost-dev libgmp-dev libmpfr-dev libmpfi-dev)
  if(is_static)
    list(APPEND development_packages libfmt-dev libtomlplusplus-dev)
    if("calcium" IN_LIST ecspline_calcium_libraries)
      list(APPEND development_packages libcalcium-dev libantic-dev libflint-arb-dev)
    endif()
    if(ECSPLINE_HAVE_CALCIUM)
      list(APPEND development_packages libflint-dev)
    endif()
  endif()
  list(JOIN development_packages ", " CPACK_DEBIAN_PACKAGE_DEPENDS)
  include(CPack)
endif()
