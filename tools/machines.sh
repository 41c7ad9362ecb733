#!/bin/bash
# Checks the package on other processors, compilers and versions.
#   tools/machines.sh old-cpu         x86-64 with no AVX, and one with only AVX2 (Debian's qemu-user)
#   tools/machines.sh aarch64         cross-compiled (qemu-user, g++-aarch64-linux-gnu, apt)
#   tools/machines.sh macos           only compiled, for arm64 and x86-64 (PyPI's ziglang)
#   tools/machines.sh clang           built with clang++
#   tools/machines.sh python PATH     installed under that interpreter
#   tools/machines.sh oldest PATH     the same, with the oldest dependencies that are admitted
# Python 3.14 converts integers through public calls. To test that path on 3.13, set
# CPPFLAGS=-DZKPOLY_PUBLIC_INTEGERS for `python`.
source "$(dirname "$0")/common.sh"
export PIP_DISABLE_PIP_VERSION_CHECK=1

copy_tree "$WORK/source"
cd "$WORK/source"

# emulated BACKEND COMMAND...: that Python must choose this back end, and pass the kernel's tests,
# the peers' vectors and the main job on it.
emulated() {
    local backend=$1
    shift
    [ "$("$@" -c 'import zkpoly; print(zkpoly.backend(zkpoly.BN254))')" = "$backend" ]
    "$@" -m pytest -q -k "$backend" tests/kernel
    "$@" -m zkpoly check vectors
    main_job "$@" -m zkpoly
}

# installed INTERPRETER REQUIREMENT...: the whole suite, in a fresh environment.
installed() {
    "$1" -m venv "$WORK/venv"
    shift
    ZKPOLY_REQUIRE_NATIVE=1 "$WORK/venv/bin/pip" install -q -e '.[test]' "$@"
    "$WORK/venv/bin/python" -V
    "$WORK/venv/bin/pip" list 2>/dev/null | grep -E '^(galois|numpy|gmpy2|tqdm|typing.extensions|dask|distributed) '
    "$WORK/venv/bin/python" -m pytest -q -n auto --dist loadfile
}

# Unpacks Debian's arm64 Python into a folder, with apt's lists kept there too.
arm64_python() {
    local apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64
        -o "Dir::State=$1/state" -o "Dir::State::status=$1/status" -o "Dir::Cache=$1/cache"
        -o "APT::Sandbox::User=$(id -un)") package
    mkdir -p "$1"/{state/lists,cache/archives}/partial
    touch "$1/status"
    "${apt[@]}" update
    "${apt[@]}" install -y --download-only --no-install-recommends python3 libpython3-dev libstdc++6
    for package in "$1"/cache/archives/*.deb; do dpkg-deb -x "$package" "$1/root"; done
}

case ${1:-} in
old-cpu)
    # If this is set for the host, NumPy's BLAS uses instructions that the emulated processor lacks.
    unset OPENBLAS_CORETYPE
    ZKPOLY_REQUIRE_NATIVE=1 "$PYTHON" -m pip wheel -q --no-deps -w "$WORK/dist" .
    rm -r zkpoly
    "$PYTHON" -m zipfile -e "$WORK"/dist/*.whl .
    emulated portable qemu-x86_64 -cpu Nehalem "$PYTHON"
    emulated avx2 qemu-x86_64 -cpu Haswell "$PYTHON" ;;
aarch64)
    arm64_python "$WORK/arm64"
    system=$WORK/arm64/root
    python=(qemu-aarch64 -L "$system" "$system/usr/bin/python3")
    version=$("${python[@]}" -c 'import sys; print("%d.%d" % sys.version_info[:2])')
    "$PYTHON" -m pip install -q --target "$WORK/site" --python-version "$version" --only-binary :all: \
        --platform manylinux_2_28_aarch64 --platform manylinux2014_aarch64 \
        galois numpy gmpy2 pytest hypothesis
    build_kernel . aarch64-linux-gnu-g++ -O3 -isystem "$system/usr/include/python$version" \
        -idirafter "$system/usr/include"
    emulated portable env PYTHONPATH="$WORK/site" "${python[@]}" ;;
macos)
    "$PYTHON" -m pip install -q --target "$WORK/site" ziglang
    # Apple's Python headers are not to be had here. These differ only in their pyconfig.h.
    read -ra includes <<<"$("$PYTHON" -m pybind11 --includes | sed 's/-I/-isystem/g')"
    # Intel's target is that of the wheels. No macOS before 11 runs on arm64.
    intel=$(grep -oP 'MACOSX_DEPLOYMENT_TARGET = "\K[0-9.]+' pyproject.toml)
    for target in aarch64-macos.11.0 "x86_64-macos.$intel"; do
        PYTHONPATH=$WORK/site "$PYTHON" -m ziglang c++ -target "$target" -std=c++17 -O3 -Wall -Wextra \
            -Werror -fvisibility=hidden "${includes[@]}" \
            zkpoly/_kernel/cpp/*/*.cpp -shared -undefined dynamic_lookup -o "$target.so"
        echo "$target: compiled and linked, not run"
    done ;;
clang)
    build_kernel . clang++ -O3
    "$PYTHON" -m pytest -q -n auto --dist loadfile ;;
python) installed "${2:?give an interpreter}" ;;
oldest)
    # Each "name>=version" of the package and of its extra for Dask becomes "name==version".
    floors=$(sed -n '/^dependencies/,/^]/p; /^distributed/p' pyproject.toml |
        grep -oP '"\K[^"]+>=[0-9.]+' | sed 's/>=/==/')
    mapfile -t pins <<<"$floors"
    installed "${2:?give an interpreter}" "${pins[@]}" ;;
*) echo "usage: $0 old-cpu|aarch64|macos|clang|python PATH|oldest PATH" >&2; exit 2 ;;
esac
