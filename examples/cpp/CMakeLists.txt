# Install the library, and then build this program, from the repository's root:
#
#   cmake -S . -B build/library && cmake --build build/library --config Release
#   cmake --install build/library --config Release --prefix build/prefix
#   cmake -S examples/cpp -B build/example -DCMAKE_PREFIX_PATH="$PWD/build/prefix"
#   cmake --build build/example --config Release
#
# The program is build/example/plan_a_day. A multi-configuration generator, such as Visual
# Studio's, puts it in build/example/Release.
cmake_minimum_required(VERSION 3.21...4.1)
project(plan_a_day LANGUAGES CXX)

find_package(yardplan CONFIG REQUIRED)

add_executable(plan_a_day plan_a_day.cpp)
target_link_libraries(plan_a_day PRIVATE yardplan::yardplan)
