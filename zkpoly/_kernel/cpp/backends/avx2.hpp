// AVX2 with FMA: four lanes, with products in double precision. avx512_lanes.hpp says what the
// functions here are for. The file that includes this has defined `words`.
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

// Lane i gets the first `count` words at address(i). If that number is odd, one more is read.
template <class Address, int count>
ZKPOLY_INLINE void read_words(const Address& address, Word (&word)[count]) {
    Word unused;
#pragma GCC unroll 16
    for (int i = 0; i < count; i += 2) read_pair(address, i / 2, word[i], i + 1 < count ? word[i + 1] : unused);
}

// Plain loads are faster than the gather instructions.
ZKPOLY_INLINE void look_up(const NudgeTable& table, Word index, Word (&limb)[limbs]) {
    read_words([&](int lane) ZKPOLY_INLINE_LAMBDA { return table.by_entry[index[lane]]; }, limb);
}

ZKPOLY_INLINE void write_four(const Word* word, char* first, Size stride) {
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

// An element of six words is written as its first four and its last four, which overlap.
ZKPOLY_INLINE void write_words(const Word (&word)[words], char* first, Size stride) {
    write_four(word, first, stride);
    if (words > 4) write_four(word + words - 4, first + 8 * (words - 4), stride);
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

static BackendEntry entry() {
    return {"avx2", "AVX2 with FMA", words, ZKPOLY_LOOPS_IF(ZKPOLY_HAS("avx2") && ZKPOLY_HAS("fma"))};
}

}  // namespace zkpoly
