// Field elements in registers. A vector register has several "lanes", and each lane works on an
// element of its own. The back end that includes this file has already defined these names:
//
//   lanes          the number of lanes
//   Word           a 64-bit integer in each lane
//   Digit          a 52-bit number in each lane, in the form that its multiplier takes
//   SharedDigit    one such number, which all lanes share
//
// A value is the sum of limb[i] * 2^(52 i), known only modulo p. Ranges are stated in units of
// U = 2^256 > p, so that they hold for every prime. R = 2^260 = 16 U is the Montgomery radix.
// Limbs are signed and may overflow their 52 bits; a "carried" value has each in [0, 2^52).

constexpr u64 zero_limbs[5] = {};

// The five limbs or digits of a value. They are copied one by one to keep them in registers, as GCC
// would copy the whole struct through memory. `kind` keeps Element and Operand distinct types even
// where a Digit is a Word.
template <class Part, int kind>
struct alignas(sizeof(Word)) Five {
    Part limb[5];

    ZKPOLY_INLINE Five() : limb{Part{}, Part{}, Part{}, Part{}, Part{}} {}
    ZKPOLY_INLINE Five(Part a, Part b, Part c, Part d, Part e) : limb{a, b, c, d, e} {}
    ZKPOLY_INLINE Five(const Five& x) : Five(x.limb[0], x.limb[1], x.limb[2], x.limb[3], x.limb[4]) {}
    ZKPOLY_INLINE void operator=(const Five& x) {
#pragma GCC unroll 5
        for (int i = 0; i < 5; ++i) limb[i] = x.limb[i];
    }
};
using Element = Five<Word, 0>;
using Operand = Five<Digit, 1>;  // a value in [0, R), ready to be multiplied

// A factor is a multiplier w that has been prepared for reuse: row i is w * 2^(52 (i + 1)) mod p.
// For any value a, the sum of digit i of a times row i is a * w * 2^52 modulo p. So the product
// needs one Montgomery step, which divides by 2^52, where a general product needs five.
template <class Entry>
struct alignas(sizeof(Entry)) FactorOf {
    Entry row[5][factor_entries];
};
using Factor = FactorOf<SharedDigit>;  // one multiplier for all lanes
using LaneFactor = FactorOf<Digit>;    // a multiplier for each lane

// The constants of a prime. Those that enter products are also kept as digits.
struct Prime : Modulus {
    SharedDigit p_digits[5], minus_p_digits[5], montgomery_digit, reciprocal_digit;

    explicit Prime(const Modulus& m) : Modulus(m) {
        const auto digit = [](u64 limb) { return SharedDigit(std::int64_t(limb)); };
        for (int i = 0; i < 5; ++i) {
            p_digits[i] = digit(p[i]);
            minus_p_digits[i] = digit(minus_p[i]);
        }
        montgomery_digit = digit(montgomery);
        reciprocal_digit = digit(reciprocal);
    }
};

ZKPOLY_INLINE Word broadcast(u64 value) { return Word{} + value; }

ZKPOLY_INLINE Element broadcast(const u64 (&limbs)[5]) {
    Element result;
    for (int i = 0; i < 5; ++i) result.limb[i] = broadcast(limbs[i]);
    return result;
}

ZKPOLY_INLINE Element operator+(Element a, const Element& b) {
    for (int i = 0; i < 5; ++i) a.limb[i] += b.limb[i];
    return a;
}

ZKPOLY_INLINE Element operator-(Element a, const Element& b) {
    for (int i = 0; i < 5; ++i) a.limb[i] -= b.limb[i];
    return a;
}

// Adds the overflow of each limb to the next limb, but does not clear it, so the caller must ignore
// the top 12 bits of the first four limbs. AVX2, the back end with four lanes, has no signed shift.
// There a limb is first raised by 2^63, and the extra 2^11 that it passes up is taken off the next.
ZKPOLY_INLINE Element pass_carries(Element a) {
    constexpr u64 lift = lanes == 4 ? u64{1} << 63 : 0;
    for (int i = 0; i < 5; ++i) a.limb[i] += (i < 4 ? lift : 0) - (i > 0 ? lift >> 52 : 0);
    for (int i = 0; i < 4; ++i)
        a.limb[i + 1] += lift ? a.limb[i] >> 52 : Word(SignedWord(a.limb[i]) >> 52);
    return a;
}

// Returns the same value, which is carried if it is in [0, R). A negative value comes out with a
// negative top limb.
ZKPOLY_INLINE Element carry(Element a) {
    a = pass_carries(a);
    for (int i = 0; i < 4; ++i) a.limb[i] &= limb_mask;
    return a;
}

// Readies a carried value for multiplication.
ZKPOLY_INLINE Operand digits(const Element& a) {
    Operand result;
    for (int i = 0; i < 5; ++i) result.limb[i] = digit_of(a.limb[i]);
    return result;
}

// Readies any value in [0, R) for multiplication. `digit_of` ignores the overflow that is left.
ZKPOLY_INLINE Operand carried_digits(const Element& a) { return digits(pass_carries(a)); }

// Cuts four 64-bit words into five limbs. The result is carried and below U.
ZKPOLY_INLINE Element from_words(const Word (&word)[4]) {
    return {word[0] & limb_mask, (word[0] >> 52 | word[1] << 12) & limb_mask,
            (word[1] >> 40 | word[2] << 24) & limb_mask,
            (word[2] >> 28 | word[3] << 36) & limb_mask, word[3] >> 16};
}

// Joins five limbs into four 64-bit words. The value must be carried and below U.
ZKPOLY_INLINE void to_words(const Element& a, Word* word) {
    for (int i = 0; i < 4; ++i) word[i] = a.limb[i] >> (12 * i) | a.limb[i + 1] << (52 - 12 * i);
}
