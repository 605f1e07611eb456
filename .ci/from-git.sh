# shellcheck shell=bash
# An install straight from the repository's last commit, on the newest Python that is checked.
source .ci/common.sh

NEWEST=3.13
if ! newest=$(PYENV_VERSION=$NEWEST python$NEWEST -c 'import sys; print(sys.executable)'); then
  echo "This machine has no Python $NEWEST, so that version is not checked."
  newest=python3
fi

share_the_bindings
enter_new_environment from-git "$newest"
pip install -q "git+file://$CHECKOUT" pytest scipy
solve_example
pytest -q tests/model tests/embedding/test_files_of_*.py
