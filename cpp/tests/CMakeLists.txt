# Each test_*.cpp is a program. The other files support them all.
file(GLOB programs CONFIGURE_DEPENDS test_*.cpp)
file(GLOB support CONFIGURE_DEPENDS *.cpp)
list(REMOVE_ITEM support ${programs})

add_library(yardplan_test_support OBJECT ${support})
target_link_libraries(yardplan_test_support PUBLIC yardplan::yardplan)
yardplan_exact_arithmetic(yardplan_test_support)
yardplan_warnings(yardplan_test_support)

foreach(source ${programs})
  cmake_path(GET source STEM program)
  string(REGEX REPLACE "^test_" "" name ${program})
  add_executable(${program} ${source})
  target_link_libraries(${program} PRIVATE yardplan_test_support)
  yardplan_exact_arithmetic(${program})
  yardplan_warnings(${program})
  add_test(NAME ${name} COMMAND ${program})
  set_tests_properties(${name} PROPERTIES TIMEOUT 300)
endforeach()

# A program written against a release must still compile, and give the same figures.
add_executable(released_example released/example_776f5df.cpp)
target_link_libraries(released_example PRIVATE yardplan::yardplan)
yardplan_warnings(released_example)
add_test(NAME released_example COMMAND released_example)
set_tests_properties(released_example PROPERTIES PASS_REGULAR_EXPRESSION
                                                 "2 spotters.*F_sum 2200 s, F_min 100 s")
