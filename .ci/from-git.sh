# shellcheck shell=bash
# An install straight from the repository's last commit.
source .ci/common.sh

share_the_bindings
enter_new_environment from-git
pip install -q "git+file://$CHECKOUT"
solve_example
