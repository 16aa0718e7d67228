# FetchContent works from a git URL. This build is unoptimised, for speed. It is shared, and
# compiles each file on its own, to cover those ways too. The parent asks for fast math, which
# the library must not get.
include(${CMAKE_CURRENT_LIST_DIR}/common.cmake)

# A repository of its own, so that the working tree is tested, with or without its history.
set(repository ${SCRATCH}/repository)
file(COPY ${SOURCE}/CMakeLists.txt ${SOURCE}/include ${SOURCE}/lib DESTINATION ${repository})
set(ENV{GIT_CONFIG_GLOBAL} /dev/null)
# Inside a git hook these are set, and point at the project's own repository.
foreach(variable GIT_DIR GIT_INDEX_FILE GIT_WORK_TREE)
  unset(ENV{${variable}})
endforeach()
run(git init --initial-branch=main ${repository})
run(git -C ${repository} add .)
run(git -C ${repository} -c user.name=test -c user.email=test@example.invalid commit -m Snapshot)

expect_working_project(${CMAKE_CURRENT_LIST_DIR}/fetching -DREPOSITORY=file://${repository}
                       -DEXAMPLES=${SOURCE}/docs/examples -DBUILD_SHARED_LIBS=ON
                       -DECSPLINE_UNITY=OFF -DCMAKE_CXX_FLAGS=-ffast-math)
expect_borderline_verdicts(${SCRATCH}/project/borderline)
run(${SCRATCH}/project/fast_math)
