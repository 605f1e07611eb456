cmake_minimum_required(VERSION 3.21...4.1)

file(STRINGS python/yardplan/__init__.py version_line REGEX "^__version__ = ")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version_line}")
project(yardplan VERSION ${version} LANGUAGES C CXX)

option(YARDPLAN_PYTHON "Build the Python extension modules" OFF)
option(YARDPLAN_TESTS "Build the C++ tests" OFF)
option(YARDPLAN_WERROR "Treat compiler warnings as errors" OFF)
option(YARDPLAN_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

if(YARDPLAN_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -g1)
  add_link_options(-fsanitize=address,undefined)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
endif()

# A fused multiply-add rounds differently, so plans would depend on the processor.
function(yardplan_exact_arithmetic target)
  target_compile_options(${target} PRIVATE $<IF:$<BOOL:${MSVC}>,/fp:precise,-ffp-contract=off>)
endfunction()

function(yardplan_warnings target)
  if(MSVC)
    target_compile_options(${target} PRIVATE /W3 /permissive-)
  else()
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow)
  endif()
  if(YARDPLAN_WERROR)
    target_compile_options(${target} PRIVATE $<IF:$<BOOL:${MSVC}>,/WX,-Werror>)
  endif()
endfunction()

if(YARDPLAN_TESTS)
  enable_testing()
endif()

add_subdirectory(cpp)
if(YARDPLAN_PYTHON)
  add_subdirectory(src)
endif()
