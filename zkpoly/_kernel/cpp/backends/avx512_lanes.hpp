// Eight elements at a time, in AVX-512 registers.

#include "../loops/sizes.hpp"

constexpr Size lanes = 8;
using Word = u64 __attribute__((vector_size(64)));
using SignedWord = std::int64_t __attribute__((vector_size(64)));

// Keeps the compiler from putting off the additions to a sum, which would spill their operands.
ZKPOLY_INLINE void settle(Word& sum) { asm("" : "+v"(sum)); }

// Tells whether any lane is at least `bound`.
ZKPOLY_INLINE bool any_at_least(Word word, u64 bound) {
    return _mm512_cmpge_epu64_mask(__m512i(word), __m512i(Word{} + bound)) != 0;
}

// Each lane gets the limbs of its own entry of the table.
ZKPOLY_INLINE void look_up(const NudgeTable& table, Word index, Word (&limb)[limbs]) {
    for (int i = 0; i < limbs; ++i)
        limb[i] = Word(_mm512_permutex2var_epi64(_mm512_loadu_si512(table.by_limb[i]), __m512i(index),
                                                 _mm512_loadu_si512(table.by_limb[i] + 8)));
}

// Transposes the 4 x 4 matrix in the low halves of four registers, and that in the high halves.
ZKPOLY_INLINE void transpose(Word* word) {
    const __m512i fronts = _mm512_setr_epi64(0, 1, 8, 9, 4, 5, 12, 13);
    const __m512i backs = _mm512_setr_epi64(2, 3, 10, 11, 6, 7, 14, 15);
    const __m512i even01 = _mm512_unpacklo_epi64(__m512i(word[0]), __m512i(word[1]));
    const __m512i odd01 = _mm512_unpackhi_epi64(__m512i(word[0]), __m512i(word[1]));
    const __m512i even23 = _mm512_unpacklo_epi64(__m512i(word[2]), __m512i(word[3]));
    const __m512i odd23 = _mm512_unpackhi_epi64(__m512i(word[2]), __m512i(word[3]));
    word[0] = Word(_mm512_permutex2var_epi64(even01, fronts, even23));
    word[1] = Word(_mm512_permutex2var_epi64(odd01, fronts, odd23));
    word[2] = Word(_mm512_permutex2var_epi64(even01, backs, even23));
    word[3] = Word(_mm512_permutex2var_epi64(odd01, backs, odd23));
}

// Lane i gets the four words that start `offset` bytes after address(i).
template <class Address>
ZKPOLY_INLINE void read_four(const Address& address, Size offset, Word* word) {
    for (int i = 0; i < 4; ++i)
        word[i] = Word(_mm512_inserti64x4(_mm512_castsi256_si512(_mm256_loadu_epi64(address(i) + offset)),
                                          _mm256_loadu_epi64(address(i + 4) + offset), 1));
    transpose(word);
}

// Four words of lane i go to first + i * stride.
ZKPOLY_INLINE void write_four(const Word* source, char* first, Size stride) {
    Word word[4] = {source[0], source[1], source[2], source[3]};
    transpose(word);
    for (int i = 0; i < 4; ++i)
        _mm256_storeu_epi64(first + i * stride, _mm512_castsi512_si256(__m512i(word[i])));
    for (int i = 0; i < 4; ++i)
        _mm256_storeu_epi64(first + (i + 4) * stride, _mm512_extracti64x4_epi64(__m512i(word[i]), 1));
}

// An element of six words moves as its first four and its last four, which overlap.
constexpr int last_four = words - 4;

// Lane i gets the element at address(i).
template <class Address>
ZKPOLY_INLINE void read_words(const Address& address, Word (&word)[words]) {
    read_four(address, 0, word);
    if (last_four > 0) read_four(address, 8 * last_four, word + last_four);
}

// The element in lane i goes to first + i * stride.
ZKPOLY_INLINE void write_words(const Word (&word)[words], char* first, Size stride) {
    write_four(word, first, stride);
    if (last_four > 0) write_four(word + last_four, first + 8 * last_four, stride);
}
