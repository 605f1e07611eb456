# shellcheck shell=bash
# Installs the system's packages that are missing, and the Python tools.
source .ci/common.sh

is_installed() { [[ $(dpkg-query -W -f '${db:Status-Status}' "$1" 2>/dev/null) == installed ]]; }

missing=()
for package in clang g++ git libclang-rt-dev qemu-user; do
  is_installed "$package" || missing+=("$package")
done
command -v chromium >/dev/null || missing+=(chromium)
if [[ ${#missing[@]} -gt 0 ]]; then
  as_root=(env DEBIAN_FRONTEND=noninteractive)
  [[ $EUID -eq 0 ]] || as_root=(sudo "${as_root[@]}")
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" apt-get install -y -qq --no-install-recommends "${missing[@]}"
fi

enter_new_environment tools
pip install -q auditwheel build cmake ninja patchelf
