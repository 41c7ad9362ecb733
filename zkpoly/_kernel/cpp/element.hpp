// Field elements in registers, over the `Word` and `lanes` of the including back end.
//
// A value is the sum of limb[i] * 2^(52 i), known only modulo p. Ranges are stated in units of
// U = 2^256 > p, so that they hold for every prime. R = 2^260 = 16 U is the Montgomery radix.
// Limbs are signed and may overflow their 52 bits; a "carried" value has each in [0, 2^52).

#define ZKPOLY_INLINE [[gnu::always_inline]] inline
#define ZKPOLY_INLINE_LAMBDA __attribute__((always_inline))

constexpr u64 limb_mask = (u64{1} << 52) - 1;
constexpr u64 zero_limbs[5] = {};

struct alignas(sizeof(Word)) Element {
    Word limb[5];
};

// A multiplier w prepared for reuse: row i is w * 2^(52 (i + 1)) mod p. The sum of a's limbs
// times the rows is a * w * 2^52, so one Montgomery step does the work of five.
template <class Entry>
struct alignas(sizeof(Entry)) FactorOf {
    Entry row[5][factor_entries];
};
using Factor = FactorOf<u64>;       // the same in each lane
using LaneFactor = FactorOf<Word>;  // one for each lane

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

// The same value, carried if it is in [0, R). The top limb of a negative value is negative.
ZKPOLY_INLINE Element carry(Element a, bool mask = true) {
    for (int i = 0; i < 4; ++i) {
        a.limb[i + 1] += Word(SignedWord(a.limb[i]) >> 52);
        if (mask) a.limb[i] &= limb_mask;
    }
    return a;
}

// As good as carried for a product, and for nothing else: IFMA reads only the low 52 bits.
ZKPOLY_INLINE Element as_operand(const Element& a) { return carry(a, lanes == 1); }

ZKPOLY_INLINE Element from_words(const Word (&word)[4]) {
    return {{word[0] & limb_mask, (word[0] >> 52 | word[1] << 12) & limb_mask,
             (word[1] >> 40 | word[2] << 24) & limb_mask,
             (word[2] >> 28 | word[3] << 36) & limb_mask, word[3] >> 16}};
}

// In: carried, below U.
ZKPOLY_INLINE void to_words(const Element& a, Word* word) {
    for (int i = 0; i < 4; ++i) word[i] = a.limb[i] >> (12 * i) | a.limb[i + 1] << (52 - 12 * i);
}
