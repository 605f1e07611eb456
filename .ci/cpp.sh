# shellcheck shell=bash
# The C++ library without Python: its tests with two compilers, and a program that uses it.
source .ci/common.sh

CXX=g++ CXXFLAGS=-O1 build_and_test sanitized -DCMAKE_BUILD_TYPE=None -DYARDPLAN_SANITIZE=ON
CC=clang CXX=clang++ build_and_test clang

# The manual's commands, under a generator that would build Debug unless told otherwise.
export CC=clang CXX=clang++ CMAKE_GENERATOR="Ninja Multi-Config"
build . library -DYARDPLAN_WERROR=ON
cmake --install "$BUILDS/library" --config Release --prefix "$SCRATCH/prefix" >/dev/null
build examples/cpp example -DCMAKE_PREFIX_PATH="$SCRATCH/prefix"
"$BUILDS/example/Release/plan_a_day" | diff examples/cpp/expected.txt -
