# shellcheck shell=bash
# What the steps share. .ci/run sets CHECKOUT and SCRATCH.

PATH=$SCRATCH/tools/bin:$PATH

# Makes a virtual environment outside the checkout, and puts it first on the path.
enter_new_environment() {
  python3 -m venv "$SCRATCH/$1"
  PATH=$SCRATCH/$1/bin:$PATH
}

# Solves a copy of examples/yard outside the checkout. Any arguments are a command to run Python in.
solve_example() (
  cd "$(mktemp -d -p "$SCRATCH")"
  cp "$CHECKOUT"/examples/yard/*.csv .
  "$@" "$(command -v python)" -I "$CHECKOUT/.ci/solve_example.py"
)
