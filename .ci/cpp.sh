# shellcheck shell=bash
# The C++ library without Python: its tests with two compilers, and a program that uses it.
source .ci/common.sh

build() {
  local source=$1 folder=$SCRATCH/$2
  shift 2
  cmake -S "$source" -B "$folder" -G Ninja --log-level=WARNING "$@"
  cmake --build "$folder" -- --quiet
}

build_and_test() {
  build . "$@" -DYARDPLAN_TESTS=ON -DYARDPLAN_WERROR=ON
  ctest --test-dir "$SCRATCH/$1" --parallel 2 --output-on-failure --no-tests=error
}

CXX=g++ CXXFLAGS=-O1 build_and_test sanitized -DCMAKE_BUILD_TYPE=Debug -DYARDPLAN_SANITIZE=ON
CC=clang CXX=clang++ build_and_test clang

cmake --install "$SCRATCH/clang" --prefix "$SCRATCH/prefix" >/dev/null
build examples/cpp example -DCMAKE_PREFIX_PATH="$SCRATCH/prefix"
"$SCRATCH/example/plan_a_day" | diff examples/cpp/expected.txt -
