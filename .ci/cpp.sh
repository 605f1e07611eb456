# shellcheck shell=bash
# The C++ library without Python: its tests with two compilers, and a program that uses it.
source .ci/common.sh

CXX=g++ CXXFLAGS=-O1 build_and_test sanitized -DCMAKE_BUILD_TYPE=Debug -DYARDPLAN_SANITIZE=ON
CC=clang CXX=clang++ build_and_test clang

cmake --install "$BUILDS/clang" --prefix "$SCRATCH/prefix" >/dev/null
build examples/cpp example -DCMAKE_PREFIX_PATH="$SCRATCH/prefix"
"$BUILDS/example/plan_a_day" | diff examples/cpp/expected.txt -
