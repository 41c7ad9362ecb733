// Products of 52-bit digits in double precision (Emmart, Zheng and Weems, 2018).
//
// Doubles in [2^104, 2^105) lie 2^52 apart. So rounding a b + 2^104 toward zero leaves the high
// half of a b in the 52 bits of the fraction. A second fused multiply-add gives exactly what was cut
// off, plus 2^52, which puts the low half in a fraction too. Both bit patterns are added to integer
// sums as they are. Each brings its exponent bits along. That known amount is the "excess", which the
// caller takes off once for the whole sum.

#ifdef __FAST_MATH__
#error "-ffast-math would let the compiler change these exact operations"
#endif

using Digit = Real;
using SharedDigit = double;
using ThreadSetUp = RoundingTowardZero;
// A double stores its exponent plus 1023, so 2^52 and 2^104 have these bit patterns.
constexpr u64 low_excess = u64{1023 + 52} << 52, high_excess = u64{1023 + 104} << 52;

// Converts the low 52 bits to a double: they become the fraction of 2^52, which is then subtracted.
ZKPOLY_INLINE Digit digit_of(Word limb) { return Real((limb & limb_mask) | low_excess) - 0x1p52; }

struct Halves {
    Real low, high;
};

ZKPOLY_INLINE Halves halves_of(Digit a, Digit b) {
    const Real high = multiply_add(a, b, 0x1p104 - Real{});
    return {multiply_add(a, b, (0x1p104 + 0x1p52) - high), high};
}

ZKPOLY_INLINE void add_product(Word& low, Word& high, Digit a, Digit b) {
    const Halves product = halves_of(a, b);
    low += Word(product.low);
    high += Word(product.high);
    settle(low);
    settle(high);
}

ZKPOLY_INLINE void add_high_product(Word& high, Digit a, Digit b) { high += Word(halves_of(a, b).high); }
ZKPOLY_INLINE Digit low_digit(Digit a, Digit b) { return halves_of(a, b).low - 0x1p52; }

#include "vector_products.hpp"
