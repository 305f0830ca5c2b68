cmake_minimum_required(VERSION 3.25)
project(Ylem VERSION 0.1.0 LANGUAGES C CXX)

option(YLEM_TESTS "Build the tests" OFF)
option(YLEM_WERROR "Treat warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(YLEM_BIN ${PROJECT_BINARY_DIR}/bin)

# There is no -march: the kernels choose their instructions at run time, so one binary suits every node.
add_compile_options(-Wall -Wextra -Wshadow -fno-math-errno -ffp-contract=fast $<$<BOOL:${YLEM_WERROR}>:-Werror>)

if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  add_compile_options(-Wno-restrict)  # a false alarm inside std::string
endif()

include(cmake/Dependencies.cmake)

add_subdirectory(libcommon)
add_subdirectory(tools)
add_subdirectory(tests/bench)
if(YLEM_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
