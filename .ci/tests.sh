# shellcheck shell=bash
# The README's command. It comes last, so that the count of tests ends the output.
source .ci/common.sh

enter_new_environment tests
pip install ".[test]" && pytest -n 2
