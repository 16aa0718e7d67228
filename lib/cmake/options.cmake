# Compiler settings for this project's own code. None of them reaches a consumer.
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_UNITY_BUILD ${ECSPLINE_UNITY})
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

add_library(ecspline_options INTERFACE)
target_compile_options(ecspline_options INTERFACE
  -Wall -Wextra -Wpedantic -Wshadow $<$<BOOL:${ECSPLINE_WERROR}>:-Werror>)
# g++ 12 warns falsely about std::string concatenation at -O3, and about std::optional at -O1.
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  target_compile_options(ecspline_options INTERFACE -Wno-restrict -Wno-maybe-uninitialized)
endif()

# In a unity build g++ takes each source file for a header, and warns about its private types.
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND ECSPLINE_UNITY)
  target_compile_options(ecspline_options INTERFACE
    $<$<COMPILE_LANGUAGE:CXX>:-Wno-subobject-linkage>)
endif()

# The proofs rest on IEEE 754 arithmetic, whatever CXXFLAGS or a parent project ask for. The options
# of a linked target come after those, and as one SHELL group none is dropped as a repetition.
# A fused multiply-add rounds once where the interval kernels account for two roundings.
set(ieee_flags "-ffp-contract=off -fno-fast-math -ffp-contract=off")
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  string(APPEND ieee_flags " -fno-single-precision-constant -fno-allow-store-data-races")
else()
  string(APPEND ieee_flags " -fdenormal-fp-math=ieee")
endif()
target_compile_options(ecspline_options INTERFACE
  "$<$<COMPILE_LANGUAGE:CXX>:SHELL:${ieee_flags}>")
# Linking with -Ofast or -ffast-math adds code that turns on flush-to-zero in the whole process as
# soon as the library or the module is loaded. Only a later level undoes -Ofast.
add_link_options("SHELL:-O2 -fno-fast-math -fno-unsafe-math-optimizations")

# For code that includes the headers under lib/.
add_library(ecspline_internal INTERFACE)
target_include_directories(ecspline_internal INTERFACE
  ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/lib)
target_link_libraries(ecspline_internal INTERFACE
  ecspline_options ecspline::mpfi ecspline::mpfr ecspline::gmpxx ecspline::gmp fmt::fmt
  Boost::headers Threads::Threads)

if(ECSPLINE_FUZZ)
  if(NOT CMAKE_CXX_COMPILER_ID MATCHES "Clang")
    message(FATAL_ERROR "ECSPLINE_FUZZ needs libFuzzer: configure with clang and clang++.")
  endif()
  if(NOT ECSPLINE_SANITIZE)
    set(ECSPLINE_SANITIZE address,undefined)
  endif()
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()

if(ECSPLINE_SANITIZE)
  add_compile_options(-fsanitize=${ECSPLINE_SANITIZE} -fno-sanitize-recover=all
                      -fno-omit-frame-pointer -g1)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=${ECSPLINE_SANITIZE})
endif()
