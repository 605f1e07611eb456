# shellcheck shell=bash
# An install straight from the repository's last commit.
source .ci/common.sh

enter_new_environment from-git
pip install -q --no-compile "git+file://$CHECKOUT"
solve_example
