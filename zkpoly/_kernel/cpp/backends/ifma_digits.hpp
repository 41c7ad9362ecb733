// Products of 52-bit digits on the two IFMA instructions, which ignore the top 12 bits of each
// operand. They add the bare halves of a product, so there is no excess as in double_digits.hpp.

using Digit = Word;
using SharedDigit = u64;
struct ThreadSetUp {};
constexpr u64 low_excess = 0, high_excess = 0;

ZKPOLY_INLINE Digit digit_of(Word limb) { return limb; }

ZKPOLY_INLINE void add_product(Word& low, Word& high, Digit a, Digit b) {
    low = add_low_half(low, a, b);
    high = add_high_half(high, a, b);
}

ZKPOLY_INLINE void add_high_product(Word& high, Digit a, Digit b) { high = add_high_half(high, a, b); }
ZKPOLY_INLINE Digit low_digit(Digit a, Digit b) { return add_low_half(Word{}, a, b); }

#include "vector_products.hpp"
