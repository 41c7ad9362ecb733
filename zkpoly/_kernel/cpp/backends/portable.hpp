// The portable back end: one element at a time, on 64 x 64 -> 128-bit products.
// avx512_lanes.hpp and vector_products.hpp say what the functions here are for.
// The file that includes this has defined `words`.
#include "../runtime/threads.hpp"

namespace zkpoly {
namespace {

#include "../loops/sizes.hpp"

constexpr Size lanes = 1;
using Word = u64;
using SignedWord = std::int64_t;
using Digit = u64;
using SharedDigit = u64;
__extension__ using u128 = unsigned __int128;
struct ThreadSetUp {};
// A row of a factor is in whole words, which take fewer products than limbs.
constexpr int factor_entries = words;

ZKPOLY_INLINE Digit digit_of(Word limb) { return limb & limb_mask; }
ZKPOLY_INLINE bool any_at_least(Word word, u64 bound) { return word >= bound; }

ZKPOLY_INLINE void look_up(const NudgeTable& table, Word index, Word (&limb)[limbs]) {
    for (int i = 0; i < limbs; ++i) limb[i] = table.by_limb[i][index];
}

template <class Address>
ZKPOLY_INLINE void read_words(const Address& address, Word (&word)[words]) {
    for (int i = 0; i < words; ++i) std::memcpy(&word[i], address(0) + 8 * i, 8);
}

ZKPOLY_INLINE void write_words(Word (&word)[words], char* first, Size) {
    for (int i = 0; i < words; ++i) std::memcpy(first + 8 * i, &word[i], 8);
}

#include "../loops/element.hpp"

ZKPOLY_INLINE void set_factor_row(Word* row, const Element& value, Size = 0) { to_words(value, row); }

// A sum of products. Column k has weight 2^(52 k), and grows by less than 2^107 with each product.
struct Wide {
    u128 column[2 * limbs - 1] = {};
};

ZKPOLY_INLINE void accumulate(Wide& sum, const Operand& a, const Operand& b) {
#pragma GCC unroll 16
    for (int k = 0; k < 2 * limbs - 1; ++k)
#pragma GCC unroll 16
        for (int i = 0; i < limbs; ++i)
            if (k - i >= 0 && k - i < limbs) sum.column[k] += u128(a.limb[i]) * b.limb[k - i];
}

ZKPOLY_INLINE void split(const Wide& sum, Element& low, Element& high) {
    u128 column = 0;
#pragma GCC unroll 16
    for (int k = 0; k < 2 * limbs - 1; ++k) {
        column += sum.column[k];
        (k < limbs ? low : high).limb[k % limbs] = u64(column) & limb_mask;
        column >>= 52;
    }
    high.limb[top] = u64(column);
}

ZKPOLY_INLINE Element montgomery_product(const Prime& m, const Operand& a, const Operand& b) {
    u64 quotient[limbs];
    Element result;
    u128 column = 0;
#pragma GCC unroll 16
    for (int k = 0; k < 2 * limbs - 1; ++k) {
#pragma GCC unroll 16
        for (int i = 0; i < limbs; ++i) {
            if (k - i < 0 || k - i >= limbs) continue;
            column += u128(a.limb[i]) * b.limb[k - i];
            if (i == k) quotient[k] = u64(column) * m.montgomery & limb_mask;
            column += u128(quotient[i]) * m.p[k - i];
        }
        if (k >= limbs) result.limb[k - limbs] = u64(column) & limb_mask;
        column >>= 52;
    }
    result.limb[top] = u64(column);
    return result;
}

// The columns here have weights 2^(64 j), and each stays below 2^120.
template <int width = limbs>
ZKPOLY_INLINE Element times(const Prime& m, const Operand& a, const Factor& w,
                            const u64 (&addend)[limbs] = zero_limbs) {
    u64 word[words + 1], quotient = 0;
    u128 column = 0;
#pragma GCC unroll 16
    for (int j = 0; j < words; ++j) {
        if (64 * j < 52 * width) {
#pragma GCC unroll 16
            for (int i = 0; i < limbs; ++i) column += u128(a.limb[i]) * w.row[i][j];
            if (j == 0) quotient = u64(column) * m.montgomery & limb_mask;
            column += u128(quotient) * m.packed.word[j];
        }
        word[j] = u64(column);
        column >>= 64;
    }
    word[words] = u64(column);
    return from_words(word, 52) + broadcast(addend);  // The Montgomery step cleared the low 52 bits.
}

ZKPOLY_INLINE Word high_half(Word a, u64 b) { return u64(u128(a) * b >> 52); }

ZKPOLY_INLINE Element add_multiple(Element a, Word count, const u64 (&b)[limbs]) {
    for (int i = 0; i < limbs; ++i) {
        a.limb[i] += count * b[i] & limb_mask;
        if (i < top) a.limb[i + 1] += high_half(count, b[i]);
    }
    return a;
}

#include "../loops/loops.hpp"

BackendEntry entry() { return {"portable", "a 64-bit processor", words, new_loops}; }

}  // namespace
}  // namespace zkpoly
