# The library keeps to IEEE 754 whatever flags a parent project sets, with either compiler.
include(${CMAKE_CURRENT_LIST_DIR}/common.cmake)

foreach(compiler IN LISTS compilers)
  cmake_path(GET compiler FILENAME folder)
  set(own_flags "-fsingle-precision-constant -fallow-store-data-races")
  if(compiler MATCHES clang)
    set(own_flags "-ffp-model=fast -fno-honor-nans")
  endif()
  foreach(flags "-Ofast" "-ffast-math -fno-finite-math-only" "-funsafe-math-optimizations"
          "-fassociative-math -freciprocal-math -fno-signed-zeros -fno-trapping-math"
          "-ffinite-math-only -ffp-contract=fast -march=native" "${own_flags}")
    message(STATUS "${folder} ${flags}")
    run(${CMAKE_COMMAND} -S ${CMAKE_CURRENT_LIST_DIR}/parent -B ${folder} -G ${GENERATOR}
        -DCMAKE_CXX_COMPILER=${compiler} -DBUILD_SHARED_LIBS=ON -DECSPLINE_WITH_CALCIUM=OFF
        -DSOURCE=${SOURCE} -DFLAGS=${flags})
    run(${CMAKE_COMMAND} --build ${folder})
    run(${SCRATCH}/${folder}/program)
  endforeach()

  # A program that was linked against one minor release must not load the next.
  string(REGEX MATCH "^[0-9]+[.][0-9]+" minor ${VERSION})
  run(readelf --dynamic ${folder}/program)
  if(NOT output MATCHES "libecspline[.]so[.]${minor}]")
    message(FATAL_ERROR "The program does not ask for libecspline.so.${minor}:\n${output}")
  endif()
endforeach()
