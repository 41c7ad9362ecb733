// Field elements in registers. The including back end has said what these are:
//
//   Word, lanes    a 64-bit integer in each of so many lanes
//   Digit          a 52-bit number in each lane, in the form that its multiplier takes
//   SharedDigit    the same for all lanes
//
// A value is the sum of limb[i] * 2^(52 i), known only modulo p. Ranges are stated in units of
// U = 2^256 > p, so that they hold for every prime. R = 2^260 = 16 U is the Montgomery radix.
// Limbs are signed and may overflow their 52 bits; a "carried" value has each in [0, 2^52).

constexpr u64 zero_limbs[5] = {};

// Five of a kind. Copying them one by one keeps them in registers: GCC would copy the whole
// through memory.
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

// A multiplier w prepared for reuse: row i is w * 2^(52 (i + 1)) mod p. The sum of a's digits
// times the rows is a * w * 2^52, so one Montgomery step does the work of five.
template <class Entry>
struct alignas(sizeof(Entry)) FactorOf {
    Entry row[5][factor_entries];
};
using Factor = FactorOf<SharedDigit>;  // the same in each lane
using LaneFactor = FactorOf<Digit>;    // one for each lane

// The constants of a prime, with those that get multiplied also as digits.
struct Prime : Modulus {
    SharedDigit p_digits[5], minus_p_digits[5], montgomery_digit, reciprocal_digit;

    explicit Prime(const Modulus& m) : Modulus(m) {
        const auto digit = [](u64 limb) { return SharedDigit(std::int64_t(limb)); };
        for (int i = 0; i < 5; ++i) p_digits[i] = digit(p[i]), minus_p_digits[i] = digit(minus_p[i]);
        montgomery_digit = digit(montgomery), reciprocal_digit = digit(reciprocal);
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

// Passes each limb's overflow up, but leaves it in place too. AVX2 cannot shift with a sign, so
// there each sum is first raised by 2^63, and the 2^11 that this passes up is taken off the next.
ZKPOLY_INLINE Element pass_carries(Element a) {
    constexpr u64 lift = lanes == 4 ? u64{1} << 63 : 0;
    for (int i = 0; i < 5; ++i) a.limb[i] += (i < 4 ? lift : 0) - (i > 0 ? lift >> 52 : 0);
    for (int i = 0; i < 4; ++i)
        a.limb[i + 1] += lift ? a.limb[i] >> 52 : Word(SignedWord(a.limb[i]) >> 52);
    return a;
}

// The same value, carried if it is in [0, R). The top limb of a negative value is negative.
ZKPOLY_INLINE Element carry(Element a) {
    a = pass_carries(a);
    for (int i = 0; i < 4; ++i) a.limb[i] &= limb_mask;
    return a;
}

// In: carried.
ZKPOLY_INLINE Operand digits(const Element& a) {
    Operand result;
    for (int i = 0; i < 5; ++i) result.limb[i] = digit_of(a.limb[i]);
    return result;
}

// In: [0, R).
ZKPOLY_INLINE Operand carried_digits(const Element& a) { return digits(pass_carries(a)); }

ZKPOLY_INLINE Element from_words(const Word (&word)[4]) {
    return {word[0] & limb_mask, (word[0] >> 52 | word[1] << 12) & limb_mask,
            (word[1] >> 40 | word[2] << 24) & limb_mask,
            (word[2] >> 28 | word[3] << 36) & limb_mask, word[3] >> 16};
}

// In: carried, below U.
ZKPOLY_INLINE void to_words(const Element& a, Word* word) {
    for (int i = 0; i < 4; ++i) word[i] = a.limb[i] >> (12 * i) | a.limb[i + 1] << (52 - 12 * i);
}
