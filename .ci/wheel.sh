# shellcheck shell=bash
# The wheel, built from the sdist: what it holds, and that it works with the oldest declared
# dependencies and on a processor without AVX.
source .ci/common.sh

share_the_bindings
python -m build -qq --outdir "$SCRATCH/dist"
wheel=$(echo "$SCRATCH"/dist/*.whl)

echo "The wheel holds the package's files and the two extension modules, and nothing else."
diff <({ git -C python ls-files; printf 'yardplan/%s.so\n' _core _replay; } | sort) \
  <(python -m zipfile -l "$wheel" | awk 'NR > 1 { print $1 }' | grep -v -e '\.dist-info/' -e '/$' |
    sed 's/\.cpython-.*\.so$/.so/' | sort)

auditwheel repair --wheel-dir "$SCRATCH/repaired" "$wheel"

enter_new_environment oldest
python .ci/oldest_versions.py | tee "$SCRATCH/oldest.txt"
pip install -q -c "$SCRATCH/oldest.txt" "$SCRATCH"/repaired/*.whl
solve_example
if [[ $(uname -m) == x86_64 ]]; then
  # A core type that is set for the host would make NumPy run AVX on the emulated processor.
  solve_example env -u OPENBLAS_CORETYPE EXPECTED_KERNELS=scalar qemu-x86_64 -cpu Nehalem
fi

pip install -q -c "$SCRATCH/oldest.txt" "$(echo "$SCRATCH"/repaired/*.whl)[test]"
pytest -q -n 2 tests/model tests/solving tests/files
