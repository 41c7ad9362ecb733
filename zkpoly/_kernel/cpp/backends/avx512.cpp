// AVX-512 without IFMA: eight lanes, with products in double precision.
constexpr int words = 4;
#include "x86.hpp"

#ifdef __x86_64__
ZKPOLY_BEGIN_INSTRUCTIONS("avx512f,avx512vl,avx512dq")
namespace zkpoly {
namespace {

#include "avx512_lanes.hpp"

using Real = double __attribute__((vector_size(64)));
ZKPOLY_INLINE Real multiply_add(Real a, Real b, Real c) { return _mm512_fmadd_pd(a, b, c); }

#include "double_digits.hpp"
#include "../loops/loops.hpp"

}  // namespace
}  // namespace zkpoly
ZKPOLY_END_INSTRUCTIONS
#endif

namespace zkpoly {

BackendEntry avx512_backend() {
    return {"avx512", "AVX-512", words,
            ZKPOLY_LOOPS_IF(ZKPOLY_HAS("avx512f") && ZKPOLY_HAS("avx512vl") && ZKPOLY_HAS("avx512dq"))};
}

}  // namespace zkpoly
