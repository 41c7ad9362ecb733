# Shared by the scripts in this folder. They work in a temporary folder, and leave the checkout alone.
set -euo pipefail
ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
PYTHON=${PYTHON:-$ROOT/.venv/bin/python}  # made by `make test`
WORK=$(mktemp -d)
trap 'rm -rf "$WORK"' EXIT

# copy_tree FOLDER: the files that git knows or would add, as they are now.
copy_tree() {
    mkdir -p "$1"
    git -C "$ROOT" ls-files -z --cached --others --exclude-standard |
        tar -C "$ROOT" --null --ignore-failed-read -T - -cf - | tar -C "$1" -xf -
}

# build_kernel FOLDER COMPILER FLAG...: builds the extension in a copy of the tree. As in setup.py,
# ZKPOLY_MODELS=1 adds the models of the vector back ends.
build_kernel() {
    local kernel=$1/zkpoly/_kernel compiler=$2 includes
    local sources=("$kernel"/cpp/*/*.cpp) models=$1/tests/kernel/models.cpp
    shift 2
    if [ -n "${ZKPOLY_MODELS:-}" ]; then
        sources=("$models" "${sources[@]}")
        set -- "$@" -Wno-psabi
    fi
    read -ra includes <<<"$("$PYTHON" -m pybind11 --includes | sed 's/-I/-isystem/g')"
    printf '%s\0' "${sources[@]}" | xargs -0 -P "$(nproc)" -I SOURCE \
        "$compiler" -std=c++17 -Wall -Wextra -Werror -fPIC -fvisibility=hidden -pthread "$@" \
        "${includes[@]}" -c SOURCE -o SOURCE.o
    "$compiler" -shared -pthread "$@" "${sources[@]/%/.o}" -o "$kernel/_native.so"
}

# main_job COMMAND...: the command must give the demo circuit's quotient by both methods, as the
# checkout's Python back end does.
main_job() {
    local files=("$ROOT/examples/circuit/demo.r1cs" "$ROOT/examples/circuit/demo.wtns") method
    [ -s "$WORK/expected.json" ] ||
        (cd "$ROOT" && ZKPOLY_BACKEND=python "$PYTHON" -m zkpoly quotient "${files[@]}" -o "$WORK/expected.json")
    for method in auto newton; do
        "$@" quotient "${files[@]}" --method "$method" | cmp - "$WORK/expected.json"
    done
}
