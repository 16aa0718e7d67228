# Shared by the scripts beside it. CMakeLists.txt here passes the upper-case variables.
cmake_minimum_required(VERSION 3.22)

file(REMOVE_RECURSE ${SCRATCH})
file(MAKE_DIRECTORY ${SCRATCH})

find_program(gnu g++)
find_program(clang clang++)
set(compilers ${gnu} ${clang})
list(FILTER compilers EXCLUDE REGEX NOTFOUND)
if(NOT compilers)
  set(compilers ${CXX})
endif()

# Runs a command in SCRATCH and sets `output`. The test fails unless the command exits with 0.
function(run)
  execute_process(COMMAND ${ARGN} WORKING_DIRECTORY ${SCRATCH}
                  RESULT_VARIABLE status OUTPUT_VARIABLE out ERROR_VARIABLE err)
  if(NOT status EQUAL 0)
    list(JOIN ARGN " " command)
    message(FATAL_ERROR "${command}\nended with ${status}:\n${out}${err}")
  endif()
  set(output "${out}" PARENT_SCOPE)
endfunction()

# Runs a build of docs/examples/consumer/main.cpp and checks its verdicts.
function(expect_consumer_verdicts)
  run(${ARGN})
  if(NOT output STREQUAL "h = 3.14: suitable\nh = 3.15: not_suitable\n")
    message(FATAL_ERROR "${ARGN} printed:\n${output}")
  endif()
endfunction()

# Runs a build of docs/examples/borderline.cpp, which needs the headers of Boost, GMP, MPFR and MPFI.
function(expect_borderline_verdicts)
  run(${ARGN})
  if(NOT output MATCHES "below: not_suitable\nabove: suitable\n")
    message(FATAL_ERROR "${ARGN} printed:\n${output}")
  endif()
endfunction()

# Checks that the command installed under `prefix` runs and finds a space suitable.
function(expect_working_command prefix)
  run(${prefix}/bin/ecspline check ${SOURCE}/docs/examples/mixed-suitable.toml
      --certificate ${SCRATCH}/proof.json)
  run(${prefix}/bin/ecspline-verify ${SCRATCH}/proof.json)
endfunction()

# Configures, builds and runs a CMake project around the consumer, with the settings that follow.
function(expect_working_project source)
  run(${CMAKE_COMMAND} -S ${source} -B project -G ${GENERATOR} -DCMAKE_CXX_COMPILER=${CXX}
      -DCMAKE_CXX_COMPILER_LAUNCHER=${LAUNCHER} ${ARGN})
  run(${CMAKE_COMMAND} --build project)
  expect_consumer_verdicts(${SCRATCH}/project/consumer)
endfunction()
