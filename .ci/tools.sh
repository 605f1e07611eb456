# shellcheck shell=bash
# Installs the system's packages that are missing, and the Python tools.
source .ci/common.sh

is_installed() { [[ $(dpkg-query -W -f '${db:Status-Status}' "$1" 2>/dev/null) == installed ]]; }

needed=(ccache clang g++ git libclang-rt-dev poppler-utils qemu-user)
if [[ $(uname -m) == x86_64 ]]; then
  needed+=(g++-aarch64-linux-gnu g++-mingw-w64-x86-64-posix wine wine64)
fi
missing=()
for package in "${needed[@]}"; do
  is_installed "$package" || missing+=("$package")
done
command -v chromium >/dev/null || missing+=(chromium)
if [[ ${#missing[@]} -gt 0 ]]; then
  as_root=(env DEBIAN_FRONTEND=noninteractive)
  [[ $EUID -eq 0 ]] || as_root=(sudo "${as_root[@]}")
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" apt-get install -y -qq --no-install-recommends "${missing[@]}"
fi

python3 -m venv "$SCRATCH/tools"
pip install -q auditwheel build cmake ninja patchelf pybind11
