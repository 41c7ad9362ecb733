// AVX-512 with IFMA: eight lanes, and an instruction for each half of a 52-bit product.
// The file that includes this has defined `words`.
#include "x86.hpp"

#ifdef __x86_64__
ZKPOLY_BEGIN_INSTRUCTIONS("avx512f,avx512vl,avx512dq,avx512ifma")
namespace zkpoly {
namespace {

#include "avx512_lanes.hpp"

ZKPOLY_INLINE Word add_low_half(Word sum, Word a, Word b) {
    return Word(_mm512_madd52lo_epu64(__m512i(sum), __m512i(a), __m512i(b)));
}
ZKPOLY_INLINE Word add_high_half(Word sum, Word a, Word b) {
    return Word(_mm512_madd52hi_epu64(__m512i(sum), __m512i(a), __m512i(b)));
}

#include "ifma_digits.hpp"
#include "../loops/loops.hpp"

}  // namespace
}  // namespace zkpoly
ZKPOLY_END_INSTRUCTIONS
#endif

namespace zkpoly {

static BackendEntry entry() {
    return {"avx512ifma", "AVX-512 IFMA", words,
            ZKPOLY_LOOPS_IF(ZKPOLY_HAS("avx512f") && ZKPOLY_HAS("avx512vl") &&
                            ZKPOLY_HAS("avx512dq") && ZKPOLY_HAS("avx512ifma"))};
}

}  // namespace zkpoly
