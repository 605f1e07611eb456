# shellcheck shell=bash
# Style and types of all code, and the stubs of the extension modules, which Clang builds here.
# Then the manual with its API reference, where a broken link or docstring is an error.
source .ci/common.sh

enter_new_environment lint
CC=clang CXX=clang++ pip install -q ".[lint,docs,plot,dask]"

ruff check
ruff format --check
git ls-files -z '*.cpp' '*.hpp' | xargs -0 clang-format --dry-run -Werror
mypy
(cd "$SCRATCH" && python -m mypy.stubtest yardplan._core yardplan._replay)
solve_example

mkdocs build --strict --site-dir "$SCRATCH/site"
