#!/bin/bash
# Runs the kernel's tests under GCC's sanitizers.
#   tools/sanitize.sh address    AddressSanitizer and UndefinedBehaviorSanitizer, on every back end
#   tools/sanitize.sh quick      the same for the block cache and the guards, as in CI
#   tools/sanitize.sh thread     ThreadSanitizer
# The last two take only the back ends that this processor runs, unless ZKPOLY_MODELS=1 is set.
source "$(dirname "$0")/common.sh"

case ${1:-} in
address | quick) flags=(-fsanitize=address,undefined -fno-sanitize-recover=all) runtime=libasan.so options=() ;;
# The guard tests pass overlapping arrays on purpose, which is a race by definition.
thread) flags=(-fsanitize=thread) runtime=libtsan.so options=(--ignore tests/kernel/test_guards.py) ;;
*) echo "usage: $0 address|quick|thread" >&2; exit 2 ;;
esac

chosen="not python"
if [ "$1" = quick ]; then
    chosen+=" and (block_cache or test_guards)"
elif [ "$1" = address ]; then
    # The sizes of the buffers depend on the back end, so a model from tests/kernel/models.cpp
    # stands in for each one that this processor lacks.
    ZKPOLY_MODELS=1
    options+=(--every-backend)
fi

copy_tree "$WORK"
# Loops that this processor cannot run would only take long to compile, so the copy loses them.
absent='from zkpoly._kernel import _native; print(*(b[0] for b in _native.backends() if not b[2]))'
for name in $(cd "$ROOT" && "$PYTHON" -c "$absent"); do
    sed -i 's/#ifdef __x86_64__/#if 0/; s/ZKPOLY_LOOPS_IF/NO_LOOPS/' "$WORK/zkpoly/_kernel/cpp/backends/$name".?pp
done
flags+=('-DNO_LOOPS(condition)=nullptr')
build_kernel "$WORK" g++ -O1 -g1 "${flags[@]}"
cd "$WORK"

# The interpreter is not instrumented, so the runtime is loaded ahead of it, with the C++ library
# whose exceptions it intercepts. CPython does not free everything at exit.
preload="$(g++ -print-file-name=$runtime) $(g++ -print-file-name=libstdc++.so)"
export ASAN_OPTIONS=detect_leaks=0:allocator_may_return_null=1
# glibc frees the storage of a finished thread on the kernel's word, which the sanitizer cannot see.
echo race:_dl_deallocate_tls >suppressions
export TSAN_OPTIONS=halt_on_error=1:suppressions=$WORK/suppressions
# Older runtimes cannot start under the address randomisation of newer kernels.
launcher=(setarch -R)
"${launcher[@]}" true 2>/dev/null || launcher=()
"${launcher[@]}" env LD_PRELOAD="$preload" PYTHONMALLOC=malloc OPENBLAS_NUM_THREADS=1 \
    "$PYTHON" -m pytest -q --capture=sys -n auto -k "$chosen" "${options[@]}" tests/kernel
