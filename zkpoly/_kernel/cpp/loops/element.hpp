// Field elements in registers. A vector register has several "lanes", and each lane works on an
// element of its own. The back end that includes this file has already defined these names:
//
//   lanes          the number of lanes
//   Word           a 64-bit integer in each lane
//   Digit          a 52-bit number in each lane, in the form that its multiplier takes
//   SharedDigit    one such number, which all lanes share
//
// A value is the sum of limb[i] * 2^(52 i), known only modulo p. R = 2^(52 limbs) is the Montgomery
// radix. Ranges are stated in units of U = R / 16, which is above p, so that they hold for every
// prime. Limbs are signed and may overflow their 52 bits; a "carried" value has each in [0, 2^52).
//
//   words   p is below   limbs   U       R
//   4       2^256        5       2^256   2^260
//   6       2^384        8       2^412   2^416
//
// Some bounds are multiples of p that grow with the number of limbs. They stay below the bounds in
// U that are stated with them, since with eight limbs p is below U / 2^28.

constexpr u64 zero_limbs[limbs] = {}, limbs_of_one[limbs] = {1};

// The limbs or digits of a value. They are copied one by one to keep them in registers, as GCC would
// copy the whole struct through memory. `kind` keeps Element and Operand distinct types even where
// a Digit is a Word.
template <class Part, int kind>
struct alignas(sizeof(Word)) Parts {
    Part limb[limbs];

    ZKPOLY_INLINE Parts() {
#pragma GCC unroll 16
        for (int i = 0; i < limbs; ++i) limb[i] = Part{};
    }
    ZKPOLY_INLINE explicit Parts(const Part* first) {
#pragma GCC unroll 16
        for (int i = 0; i < limbs; ++i) limb[i] = first[i];
    }
    ZKPOLY_INLINE Parts(const Parts& x) : Parts(x.limb) {}
    ZKPOLY_INLINE void operator=(const Parts& x) {
#pragma GCC unroll 16
        for (int i = 0; i < limbs; ++i) limb[i] = x.limb[i];
    }
};
using Element = Parts<Word, 0>;
using Operand = Parts<Digit, 1>;  // a value in [0, R), ready to be multiplied

// A factor is a multiplier w that has been prepared for reuse: row i is w * 2^(52 (i + 1)) mod p.
// For any value a, the sum of digit i of a times row i is a * w * 2^52 modulo p. So the product
// needs one Montgomery step, which divides by 2^52, where a general product needs one for each limb.
template <class Entry>
struct alignas(sizeof(Entry)) FactorOf {
    Entry row[limbs][factor_entries];
};
using Factor = FactorOf<SharedDigit>;  // one multiplier for all lanes
using LaneFactor = FactorOf<Digit>;    // a multiplier for each lane

// The constants of a prime. Those that enter products are also kept as digits.
struct Prime : Modulus {
    SharedDigit p_digits[limbs], minus_p_digits[limbs], montgomery_digit, reciprocal_digit;

    explicit Prime(const Modulus& m) : Modulus(m) {
        const auto digit = [](u64 limb) { return SharedDigit(std::int64_t(limb)); };
        for (int i = 0; i < limbs; ++i) {
            p_digits[i] = digit(p[i]);
            minus_p_digits[i] = digit(minus_p[i]);
        }
        montgomery_digit = digit(montgomery);
        reciprocal_digit = digit(reciprocal);
    }
};

ZKPOLY_INLINE Word broadcast(u64 value) { return Word{} + value; }

ZKPOLY_INLINE Element broadcast(const u64* limb) {
    Element result;
    for (int i = 0; i < limbs; ++i) result.limb[i] = broadcast(limb[i]);
    return result;
}

ZKPOLY_INLINE Element operator+(Element a, const Element& b) {
    for (int i = 0; i < limbs; ++i) a.limb[i] += b.limb[i];
    return a;
}

ZKPOLY_INLINE Element operator-(Element a, const Element& b) {
    for (int i = 0; i < limbs; ++i) a.limb[i] -= b.limb[i];
    return a;
}

// Adds the overflow of each limb to the next limb, but does not clear it, so the caller must ignore
// the high 12 bits of each limb below the top. AVX2, the back end with four lanes, has no signed shift.
// There a limb is first raised by 2^63, and the extra 2^11 that it passes up is taken off the next.
ZKPOLY_INLINE Element pass_carries(Element a) {
    constexpr u64 lift = lanes == 4 ? u64{1} << 63 : 0;
    for (int i = 0; i < limbs; ++i) a.limb[i] += (i < top ? lift : 0) - (i > 0 ? lift >> 52 : 0);
    for (int i = 0; i < top; ++i)
        a.limb[i + 1] += lift ? a.limb[i] >> 52 : Word(SignedWord(a.limb[i]) >> 52);
    return a;
}

// Returns the same value, which is carried if it is in [0, R). A negative value comes out with a
// negative top limb.
ZKPOLY_INLINE Element carry(Element a) {
    a = pass_carries(a);
    for (int i = 0; i < top; ++i) a.limb[i] &= limb_mask;
    return a;
}

// Readies a carried value for multiplication.
ZKPOLY_INLINE Operand digits(const Element& a) {
    Operand result;
    for (int i = 0; i < limbs; ++i) result.limb[i] = digit_of(a.limb[i]);
    return result;
}

// Readies any value in [0, R) for multiplication. `digit_of` ignores the overflow that is left.
ZKPOLY_INLINE Operand carried_digits(const Element& a) { return digits(pass_carries(a)); }

// Returns the bits of a number from bit `start` on. At least the lowest 52 of them are right.
template <int count>
ZKPOLY_INLINE Word bits_from(const Word (&word)[count], int start) {
    const int i = start / 64, shift = start % 64;
    const bool straddles = shift + 52 > 64 && i + 1 < count;
    return straddles ? word[i] >> shift | word[i + 1] << (64 - shift) : word[i] >> shift;
}

// Cuts a number into limbs, from bit `start` on. The result is carried. With no `start`, the words
// of an element give a value below U.
template <int count>
ZKPOLY_INLINE Element from_words(const Word (&word)[count], int start = 0) {
    Element result;
#pragma GCC unroll 16
    for (int i = 0; i < top; ++i) result.limb[i] = bits_from(word, start + 52 * i) & limb_mask;
    result.limb[top] = bits_from(word, start + bits_below_top);
    return result;
}

// Joins limbs into the words of an element. The value must be carried, and must fit in those words.
ZKPOLY_INLINE void to_words(const Element& a, Word* word) {
#pragma GCC unroll 16
    for (int j = 0; j < words; ++j) {
        const int i = 64 * j / 52, shift = 64 * j % 52;
        word[j] = a.limb[i] >> shift | a.limb[i + 1] << (52 - shift);
        if (104 - shift < 64) word[j] |= a.limb[i + 2] << (104 - shift);  // It takes part of a third limb.
    }
}
