# shellcheck shell=bash
# The README's command, with coverage. It comes last, so that the count of tests ends the output.
source .ci/common.sh

export PYTEST_ADDOPTS=--cov COVERAGE_FILE=$SCRATCH/coverage
share_the_bindings
enter_new_environment tests
pip install ".[test]" && pytest -n 2
