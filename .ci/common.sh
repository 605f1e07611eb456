# shellcheck shell=bash
# What the steps share. .ci/run sets CHECKOUT, SCRATCH and STEP.

PATH=$SCRATCH/tools/bin:$PATH

# Each compiler builds the core once, however many steps ask for it.
BUILDS=build/ci
export CMAKE_GENERATOR=Ninja
export SKBUILD_BUILD_DIR=$BUILDS/$STEP
export CMAKE_C_COMPILER_LAUNCHER=$CHECKOUT/.ci/cached-compiler
export CMAKE_CXX_COMPILER_LAUNCHER=$CHECKOUT/.ci/cached-compiler

# Makes a virtual environment outside the checkout, and puts it first on the path. It has no pip
# of its own, which would take seconds to install: that of the tools serves them all.
# Takes a name, and perhaps a Python.
enter_new_environment() {
  "${2:-python3}" -m venv --without-pip "$SCRATCH/$1"
  PATH=$SCRATCH/$1/bin:$PATH
  export PIP_PYTHON=$SCRATCH/$1/bin/python
}

# An isolated build finds pybind11 in a new folder each time, so ccache would compile the bindings
# again. This points it at the copy among the tools.
share_the_bindings() {
  CMAKE_ARGS=-Dpybind11_DIR=$(pybind11-config --cmakedir)
  export CMAKE_ARGS
}

# Takes a folder of sources, a name for the build, and options for CMake.
build() {
  local source=$1 folder=$BUILDS/$2
  shift 2
  cmake -S "$source" -B "$folder" --log-level=WARNING "$@"
  cmake --build "$folder" --config Release -- --quiet
}

# Builds the C++ library and its tests, and runs them. Takes a name and options for CMake.
build_and_test() {
  build . "$@" -DYARDPLAN_TESTS=ON -DYARDPLAN_WERROR=ON
  ctest --test-dir "$BUILDS/$1" --parallel 2 --output-on-failure --no-tests=error
}

# Solves a copy of examples/yard outside the checkout. Any arguments are a command to run Python in.
solve_example() (
  cd "$(mktemp -d -p "$SCRATCH")"
  cp "$CHECKOUT"/examples/yard/*.csv .
  "$@" "$(command -v python)" -I "$CHECKOUT/.ci/solve_example.py"
)
