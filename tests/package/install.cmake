# An install works after it is moved, through find_package and through pkg-config.
include(${CMAKE_CURRENT_LIST_DIR}/common.cmake)

run(${CMAKE_COMMAND} --install ${BUILD} --prefix ${SCRATCH}/first)
set(prefix ${SCRATCH}/moved)
file(RENAME ${SCRATCH}/first ${prefix})

expect_working_command(${prefix})
if(PYTHON AND NOT IS_ABSOLUTE "${SITE}")
  run(${CMAKE_COMMAND} -E env PYTHONPATH=${prefix}/${SITE}
      ${PYTHON} -B ${SOURCE}/tests/python/installed.py ${prefix})
endif()
file(COPY ${SOURCE}/docs/examples/consumer ${SOURCE}/docs/examples/borderline.cpp
     DESTINATION ${SCRATCH})
file(APPEND ${SCRATCH}/consumer/CMakeLists.txt "add_executable(borderline ../borderline.cpp)\n"
     "target_link_libraries(borderline PRIVATE ecspline::ecspline)\n")
expect_working_project(${SCRATCH}/consumer -DCMAKE_PREFIX_PATH=${prefix})
expect_borderline_verdicts(${SCRATCH}/project/borderline)

set(ENV{PKG_CONFIG_PATH} ${prefix}/${LIBDIR}/pkgconfig)
run(pkg-config --cflags --libs ecspline)
separate_arguments(flags UNIX_COMMAND "${output}")
run(${CXX} -std=c++20 ${SOURCE}/docs/examples/consumer/main.cpp ${flags} -o with-pkg-config)
set(ENV{LD_LIBRARY_PATH} ${prefix}/${LIBDIR})
expect_consumer_verdicts(${SCRATCH}/with-pkg-config)
run(${CXX} -std=c++20 ${SOURCE}/docs/examples/borderline.cpp ${flags} -o borderline)
expect_borderline_verdicts(${SCRATCH}/borderline)
