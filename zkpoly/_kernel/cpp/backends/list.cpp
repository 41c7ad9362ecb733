// The back ends, fastest first. A new one needs its own file and a line in this list.
// Loops for six words take long to compile, so `avx512` uses those of `avx2`.
#include "../backend.hpp"

#define ZKPOLY_BACKENDS(entry) \
    entry(avx512ifma)          \
    entry(avx512)              \
    entry(avx2)                \
    entry(portable)            \
    entry(avx512ifma_384)      \
    entry(avx2_384)            \
    entry(portable_384)

namespace zkpoly {

#define ZKPOLY_DECLARE(name) BackendEntry name##_backend();
ZKPOLY_BACKENDS(ZKPOLY_DECLARE)

std::vector<BackendEntry>& backends() {
#define ZKPOLY_CALL(name) name##_backend(),
    static std::vector<BackendEntry> list{ZKPOLY_BACKENDS(ZKPOLY_CALL)};
    return list;
}

}  // namespace zkpoly
