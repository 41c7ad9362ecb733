#!/bin/bash
# Installs the package outside the checkout, and runs the main job there.
#   tools/packages.sh wheel|sdist|git|editable|no-compiler...
source "$(dirname "$0")/common.sh"
[ $# -gt 0 ] || { echo "usage: $0 wheel|sdist|git|editable|no-compiler..." >&2; exit 2; }

copy_tree "$WORK/source"
cd "$WORK"
"$PYTHON" -m venv venv
export PIP_DISABLE_PIP_VERSION_CHECK=1
install() { venv/bin/pip install -q --no-cache-dir --no-compile "$@"; }
backend() {
    "$WORK/venv/bin/python" -c 'import sys, zkpoly as z
z.backend(z.BLS12_381)
assert sys.float_info.min / 4 > 0, "loading the kernel has changed how Python rounds"
print(z.backend(z.BN254))'
}
"$PYTHON" -m build --sdist -o dist source >build.log 2>&1 || { cat build.log; exit 1; }

for kind in "$@"; do
    echo "== $kind"
    case $kind in
    wheel)  # from the sdist, which shows that it is complete
        CFLAGS=-Werror CXXFLAGS=-Werror ZKPOLY_REQUIRE_NATIVE=1 \
            venv/bin/pip wheel -q --no-cache-dir --no-deps -w dist dist/*.tar.gz
        install dist/*.whl ;;
    sdist) install dist/*.tar.gz ;;
    git) install "git+file://$ROOT" ;;
    editable)  # as in the tutorial, from a clone that has the package's name
        copy_tree zkpoly
        install -e ./zkpoly ;;
    no-compiler) CC=/nonexistent CXX=/nonexistent install dist/*.tar.gz ;;
    *) echo "unknown kind: $kind" >&2; exit 2 ;;
    esac
    name=$(backend 2>warnings.log)
    echo "back end: $name"
    if [ "$kind" = no-compiler ]; then
        [ "$name" = python ]
        [ "$(grep -c 'RuntimeWarning' warnings.log)" = 1 ]
    else
        [ "$name" != python ]
        [ ! -s warnings.log ]
    fi
    if [ "$kind" = editable ]; then
        [ "$(cd zkpoly && backend)" = "$name" ]
    else
        ls venv/lib/*/site-packages/zkpoly/{py.typed,_kernel/_native.pyi} >/dev/null
    fi
    main_job venv/bin/zkpoly
    venv/bin/pip uninstall -q -y zkpoly
done
echo "packages: $# passed, 0 failed"
