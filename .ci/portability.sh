# shellcheck shell=bash
# The C++ tests on 64-bit ARM under qemu, and on Windows under Wine. Both must make the plans that
# this machine makes, to the bit. An emulator says nothing of speed.
source .ci/common.sh

if [[ $(uname -m) != x86_64 ]]; then
  echo "Skipped: the cross compilers and Wine are set up for x86-64."
  exit
fi

# Takes the name of a build, the system, the processor, the compilers' prefix and suffix, and the
# emulator.
cross_build_and_test() {
  CC=$4gcc$5 CXX=$4g++$5 LDFLAGS=-static build_and_test "$1" -DCMAKE_SYSTEM_NAME="$2" \
    -DCMAKE_SYSTEM_PROCESSOR="$3" -DCMAKE_CROSSCOMPILING_EMULATOR="$6"
}

# What test_same_plans printed when ctest last ran it in this build.
plans_of() { tr -d '\r' <"$BUILDS/$1/Testing/Temporary/LastTest.log" | grep '^plan: '; }

expect_same_plans() {
  plans_of "$1" | diff "$SCRATCH/plans.txt" -
  echo "$1 makes the same $(wc -l <"$SCRATCH/plans.txt") plans."
}

[[ -d $BUILDS/clang ]] || CC=clang CXX=clang++ build_and_test clang
plans_of clang >"$SCRATCH/plans.txt"

CXXFLAGS=-Wno-psabi cross_build_and_test arm Linux aarch64 aarch64-linux-gnu- "" qemu-aarch64
expect_same_plans arm

export WINEPREFIX=$SCRATCH/wine WINEDEBUG=-all
trap 'wineserver --kill || true' EXIT # that of this prefix alone
mkdir "$WINEPREFIX"
# Wine's own services would inherit the output of the first test, and ctest would wait for them.
wineserver --persistent >/dev/null 2>&1
wineboot --init >/dev/null 2>&1
cross_build_and_test windows Windows AMD64 x86_64-w64-mingw32- -posix wine
expect_same_plans windows
