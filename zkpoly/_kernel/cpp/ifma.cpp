// The AVX-512 IFMA back end: eight elements at a time, on 52 x 52 -> 104-bit products.
#include "threads.hpp"

#ifdef __x86_64__
// GCC 12 mistakes the deliberately undefined operands inside its own intrinsics for faults.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wuninitialized"
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include <immintrin.h>
#pragma GCC diagnostic pop

// Only the code between here and the matching pop may use these instructions. It is all
// private to this file, so the linker cannot hand any of it to another.
#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx512f,avx512vl,avx512dq,avx512ifma"))), \
                             apply_to = function)
#else
#pragma GCC push_options
#pragma GCC target("avx512f,avx512vl,avx512dq,avx512ifma")
#endif

namespace zkpoly {
namespace {
namespace ifma {

using Word = u64 __attribute__((vector_size(64)));
using SignedWord = std::int64_t __attribute__((vector_size(64)));
constexpr Size lanes = 8;
constexpr int factor_entries = 5;

#include "element.hpp"

ZKPOLY_INLINE Word broadcast(Word word) { return word; }
ZKPOLY_INLINE u64 lane_of(const Word& word, Size lane) { return word[lane]; }

ZKPOLY_INLINE bool any_at_least(Word word, u64 bound) {
    return _mm512_cmpge_epu64_mask(__m512i(word), __m512i(broadcast(bound))) != 0;
}

ZKPOLY_INLINE Word look_up(const u64 (&table)[16], Word index) {
    return Word(_mm512_permutex2var_epi64(_mm512_loadu_si512(table), __m512i(index),
                                          _mm512_loadu_si512(table + 8)));
}

// sum plus the low or the high 52 bits of a * b, where a and b are below 2^52.
ZKPOLY_INLINE Word add_low(Word sum, Word a, Word b) {
    return Word(_mm512_madd52lo_epu64(__m512i(sum), __m512i(a), __m512i(b)));
}
ZKPOLY_INLINE Word add_high(Word sum, Word a, Word b) {
    return Word(_mm512_madd52hi_epu64(__m512i(sum), __m512i(a), __m512i(b)));
}

ZKPOLY_INLINE void set_factor_row(Word* row, const Element& value) {
    for (int i = 0; i < 5; ++i) row[i] = value.limb[i];
}

// Transposes the 4 x 4 matrix in the low halves of four registers, and that in the high halves.
ZKPOLY_INLINE void transpose(Word (&word)[4]) {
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

ZKPOLY_INLINE Element gather(const char* const* address) {
    Word word[4];
    for (int i = 0; i < 4; ++i)
        word[i] = Word(_mm512_inserti64x4(_mm512_castsi256_si512(_mm256_loadu_epi64(address[i])),
                                          _mm256_loadu_epi64(address[i + 4]), 1));
    transpose(word);
    return from_words(word);
}

ZKPOLY_INLINE void scatter(const Element& a, char* const* address) {
    Word word[4];
    to_words(a, word);
    transpose(word);
    for (int i = 0; i < 4; ++i)
        _mm256_storeu_epi64(address[i], _mm512_castsi512_si256(__m512i(word[i])));
    for (int i = 0; i < 4; ++i)
        _mm256_storeu_epi64(address[i + 4], _mm512_extracti64x4_epi64(__m512i(word[i]), 1));
}

// Unreduced products: column k has weight 2^(52 k), and gains under 10 * 2^52 with each.
struct Wide {
    Word column[10];
};

// Adds digit * row to six columns.
template <class Entry>
ZKPOLY_INLINE void add_row(Word* column, Word digit, const Entry (&row)[5]) {
#pragma GCC unroll 5
    for (int j = 0; j < 5; ++j) {
        column[j] = add_low(column[j], digit, broadcast(row[j]));
        column[j + 1] = add_high(column[j + 1], digit, broadcast(row[j]));
    }
}

// Adds the multiple of p that clears the first column, and carries what is left of it.
ZKPOLY_INLINE void montgomery_step(const Modulus& m, Word* column) {
    add_row(column, add_low(Word{}, column[0], broadcast(m.montgomery)), m.p);
    column[1] += column[0] >> 52;
}

// In: carried.
ZKPOLY_INLINE void accumulate(Wide& sum, const Element& a, const Element& b) {
#pragma GCC unroll 5
    for (int i = 0; i < 5; ++i) add_row(sum.column + i, a.limb[i], b.limb);
}

// sum / R. Out: below sum / R + p, no limb negative.
ZKPOLY_INLINE Element montgomery_reduce(const Modulus& m, Wide sum) {
#pragma GCC unroll 5
    for (int i = 0; i < 5; ++i) montgomery_step(m, sum.column + i);
    return {{sum.column[5], sum.column[6], sum.column[7], sum.column[8], sum.column[9]}};
}

// a * w + addend. In: carried. Out: the product is below 6 p, each limb in [0, 13 * 2^52).
template <class Entry>
ZKPOLY_INLINE Element times(const Modulus& m, const Element& a, const FactorOf<Entry>& w,
                            const u64 (&addend)[5] = zero_limbs) {
    Word column[6] = {};
    for (int i = 0; i < 5; ++i) column[i + 1] = broadcast(addend[i]);
#pragma GCC unroll 5
    for (int i = 0; i < 5; ++i) add_row(column, a.limb[i], w.row[i]);
    montgomery_step(m, column);
    return {{column[1], column[2], column[3], column[4], column[5]}};
}

#include "loops.hpp"

Backend* new_backend(const Modulus& modulus) { return new Loops(modulus); }

}  // namespace ifma
}  // namespace
}  // namespace zkpoly

#ifdef __clang__
#pragma clang attribute pop
#else
#pragma GCC pop_options
#endif

bool zkpoly::has_ifma() {
    return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
           __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512ifma");
}

std::unique_ptr<zkpoly::Backend> zkpoly::ifma_backend(const Modulus& modulus) {
    return std::unique_ptr<Backend>(ifma::new_backend(modulus));
}
#else
bool zkpoly::has_ifma() { return false; }
std::unique_ptr<zkpoly::Backend> zkpoly::ifma_backend(const Modulus&) { return nullptr; }
#endif
