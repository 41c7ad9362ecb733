// The portable back end: one element at a time, on 64 x 64 -> 128-bit products.
#include "threads.hpp"

namespace zkpoly {
namespace {
namespace portable {

using Word = u64;
using SignedWord = std::int64_t;
__extension__ using u128 = unsigned __int128;
constexpr Size lanes = 1;
constexpr int factor_entries = 4;  // whole words: fewer products than five limbs

#include "element.hpp"

ZKPOLY_INLINE u64 lane_of(Word word, Size) { return word; }
ZKPOLY_INLINE bool any_at_least(Word word, u64 bound) { return word >= bound; }
ZKPOLY_INLINE Word look_up(const u64 (&table)[16], Word index) { return table[index & 15]; }
ZKPOLY_INLINE Word add_low(Word sum, Word a, Word b) { return sum + (a * b & limb_mask); }
ZKPOLY_INLINE Word add_high(Word sum, Word a, Word b) { return sum + u64(u128(a) * b >> 52); }
ZKPOLY_INLINE void set_factor_row(Word* row, const Element& value) { to_words(value, row); }

ZKPOLY_INLINE Element gather(const char* const* address) {
    Word word[4];
    for (int i = 0; i < 4; ++i) std::memcpy(&word[i], address[0] + 8 * i, 8);
    return from_words(word);
}

ZKPOLY_INLINE void scatter(const Element& a, char* const* address) {
    Word word[4];
    to_words(a, word);
    for (int i = 0; i < 4; ++i) std::memcpy(address[0] + 8 * i, &word[i], 8);
}

// Unreduced products: column k has weight 2^(52 k), and gains under 2^107 with each.
struct Wide {
    u128 column[9];
};

// In: carried.
ZKPOLY_INLINE void accumulate(Wide& sum, const Element& a, const Element& b) {
#pragma GCC unroll 9
    for (int k = 0; k < 9; ++k)
#pragma GCC unroll 5
        for (int i = 0; i < 5; ++i)
            if (k - i >= 0 && k - i < 5) sum.column[k] += u128(a.limb[i]) * b.limb[k - i];
}

// sum / R. Out: below sum / R + p, no limb negative.
ZKPOLY_INLINE Element montgomery_reduce(const Modulus& m, const Wide& sum) {
    u64 quotient[5];
    Element result;
    u128 column = 0;
#pragma GCC unroll 9
    for (int k = 0; k < 9; ++k) {
        column += sum.column[k];
#pragma GCC unroll 5
        for (int i = 0; i < 5; ++i)
            if (i < k && k - i < 5) column += u128(quotient[i]) * m.p[k - i];
        if (k < 5) {
            quotient[k] = u64(column) * m.montgomery & limb_mask;
            column += u128(quotient[k]) * m.p[0];
        } else {
            result.limb[k - 5] = u64(column) & limb_mask;
        }
        column >>= 52;
    }
    result.limb[4] = u64(column);
    return result;
}

// a * w + addend. In: carried. Out: the product is below 6 p, and carried. A column stays
// under 2^119.
ZKPOLY_INLINE Element times(const Modulus& m, const Element& a, const Factor& w,
                            const u64 (&addend)[5] = zero_limbs) {
    u64 word[5], quotient = 0;
    u128 column = 0;
#pragma GCC unroll 4
    for (int j = 0; j < 4; ++j) {
#pragma GCC unroll 5
        for (int i = 0; i < 5; ++i) column += u128(a.limb[i]) * w.row[i][j];
        if (j == 0) quotient = u64(column) * m.montgomery & limb_mask;
        column += u128(quotient) * m.packed.word[j];
        word[j] = u64(column);
        column >>= 64;
    }
    word[4] = u64(column);
    Element result;  // the words without their low 52 bits, which are zero
    for (int i = 0; i < 4; ++i)
        result.limb[i] = (word[i] >> (52 - 12 * i) | word[i + 1] << (12 + 12 * i)) & limb_mask;
    result.limb[4] = word[4] >> 4;
    return result + broadcast(addend);
}

#include "loops.hpp"

}  // namespace portable
}  // namespace

std::unique_ptr<Backend> portable_backend(const Modulus& modulus) {
    return std::make_unique<portable::Loops>(modulus);
}

}  // namespace zkpoly
