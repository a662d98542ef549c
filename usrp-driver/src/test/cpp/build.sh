#!/bin/sh
# Compiles the fake radio into OUTDIR, unless it is up to date. Name OUTDIR in UHD_MODULE_PATH before the JVM starts.
# UHD loads every file in that directory, so the build's own files lie beside it.
# CXX and CXXFLAGS choose the compiler; UHD_PREFIX names a UHD outside the compiler's own paths.
# Exit status: 0 built, 3 the compiler or the headers are missing, anything else a real failure.
set -eu

[ $# -eq 1 ] || { echo "usage: build.sh OUTDIR" >&2; exit 2; }
here=$(CDPATH='' cd -P "$(dirname "$0")" && pwd)
mkdir -p "$1"
out=$(CDPATH='' cd -P "$1" && pwd)
module=$out/libscatterloc_fake.so
cxx=${CXX:-g++}
flags="-std=c++17 ${CXXFLAGS:--O2} ${UHD_PREFIX:+-isystem $UHD_PREFIX/include -L$UHD_PREFIX/lib}"

# shellcheck disable=SC2086
uhd=$(printf '#include <boost/version.hpp>\n#include <uhd/version.hpp>\nUHD_VERSION\n' |
    "$cxx" $flags -E -P -x c++ - 2>/dev/null | tail -n 1 | grep -E '^[0-9]+$') || {
    echo "$cxx or the UHD and Boost headers are missing; on Debian: apt install g++ libuhd-dev libboost-dev" >&2
    exit 3
}

stamp="$uhd $cxx $flags $(cat "$here"/fake_*.?pp | cksum)"
[ -f "$module" ] && [ "$(cat "$out.stamp" 2>/dev/null)" = "$stamp" ] && exit 0

trap 'rm -f "$out.$$.tmp"' EXIT
# shellcheck disable=SC2086
"$cxx" $flags -Wall -Wextra -shared -fPIC -o "$out.$$.tmp" "$here/fake_device.cpp" -luhd
mv "$out.$$.tmp" "$module"
echo "$stamp" >"$out.stamp"
