// AVX2 with FMA: four lanes, with products in double precision. avx512_lanes.hpp says what the
// functions here are for.
constexpr int words = 4;
#include "x86.hpp"

#ifdef __x86_64__
ZKPOLY_BEGIN_INSTRUCTIONS("avx2,fma")
namespace zkpoly {
namespace {

#include "../loops/sizes.hpp"

constexpr Size lanes = 4;
using Word = u64 __attribute__((vector_size(32)));
using SignedWord = std::int64_t __attribute__((vector_size(32)));

ZKPOLY_INLINE void settle(Word& sum) { asm("" : "+x"(sum)); }

// The lanes and the bound are below 2^63, so the sign of their difference tells which is larger.
ZKPOLY_INLINE bool any_at_least(Word word, u64 bound) {
    return _mm256_movemask_pd(__m256d(word - bound)) != 0b1111;
}

// Reads the words numbered 2 * pair and 2 * pair + 1 from each lane's address. Loading each half of
// a register by itself saves shuffles between the halves.
template <class Address>
ZKPOLY_INLINE void read_pair(const Address& address, int pair, Word& first, Word& second) {
    const auto half = [&](int lane) ZKPOLY_INLINE_LAMBDA {
        return reinterpret_cast<const __m128i*>(address(lane)) + pair;
    };
    const __m256i even = _mm256_loadu2_m128i(half(2), half(0));
    const __m256i odd = _mm256_loadu2_m128i(half(3), half(1));
    first = Word(_mm256_unpacklo_epi64(even, odd));
    second = Word(_mm256_unpackhi_epi64(even, odd));
}

// This uses plain loads, as the gather instructions are slower.
ZKPOLY_INLINE void look_up(const FoldTable& table, Word index, Word (&limb)[5]) {
    const auto address = [&](int lane) ZKPOLY_INLINE_LAMBDA { return table.by_entry[index[lane]]; };
    Word unused;
    read_pair(address, 0, limb[0], limb[1]);
    read_pair(address, 1, limb[2], limb[3]);
    read_pair(address, 2, limb[4], unused);
}

template <class Address>
ZKPOLY_INLINE void read_words(const Address& address, Word (&word)[4]) {
    read_pair(address, 0, word[0], word[1]);
    read_pair(address, 1, word[2], word[3]);
}

ZKPOLY_INLINE void write_words(Word (&word)[4], char* first, Size stride) {
    const __m256i fronts[2] = {_mm256_unpacklo_epi64(__m256i(word[0]), __m256i(word[1])),
                               _mm256_unpackhi_epi64(__m256i(word[0]), __m256i(word[1]))};
    const __m256i backs[2] = {_mm256_unpacklo_epi64(__m256i(word[2]), __m256i(word[3])),
                              _mm256_unpackhi_epi64(__m256i(word[2]), __m256i(word[3]))};
    for (int i = 0; i < 2; ++i) {
        _mm256_storeu_si256(reinterpret_cast<__m256i*>(first + i * stride),
                            _mm256_permute2x128_si256(fronts[i], backs[i], 0x20));
        _mm256_storeu_si256(reinterpret_cast<__m256i*>(first + (i + 2) * stride),
                            _mm256_permute2x128_si256(fronts[i], backs[i], 0x31));
    }
}

using Real = double __attribute__((vector_size(32)));
ZKPOLY_INLINE Real multiply_add(Real a, Real b, Real c) { return _mm256_fmadd_pd(a, b, c); }

#include "double_digits.hpp"
#include "../loops/loops.hpp"

}  // namespace
}  // namespace zkpoly
ZKPOLY_END_INSTRUCTIONS
#endif

namespace zkpoly {

BackendEntry avx2_backend() {
    return {"avx2", "AVX2 with FMA", words, ZKPOLY_LOOPS_IF(ZKPOLY_HAS("avx2") && ZKPOLY_HAS("fma"))};
}

}  // namespace zkpoly
