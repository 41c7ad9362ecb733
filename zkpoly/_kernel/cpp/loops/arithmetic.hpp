// Reductions and products, built on the primitives of the back end that includes this file.
// element.hpp defines U, R and "carried".

// A nudge is a cheap, rough reduction: it adds the multiple of p that the value's top four bits
// select from a table. The top limb must be in [0, 2^52). That holds for a value below R whose
// limbs are not negative, and for any value in [U / 4, 15 U].
ZKPOLY_INLINE Element nudge(const Element& a, const NudgeTable& table) {
    Element multiple;
    // The mask keeps the index inside the table even if a caller's input was not below p.
    look_up(table, a.limb[top] >> 48 & 15, multiple.limb);
    return a + multiple;
}

// The low nudge gives a value in [0.5 U, 2.5 U), and the high nudge one in [6.5 U, 8.5 U). Carries
// that have not yet reached the top limb may move it outside that range by less than 2^-36 U.
ZKPOLY_INLINE Element nudge_low(const Prime& m, const Element& a) { return nudge(a, m.nudge_low); }
ZKPOLY_INLINE Element nudge_high(const Prime& m, const Element& a) { return nudge(a, m.nudge_high); }

// Returns a - b, or a itself if a < b. The argument must be carried, and so is the result.
ZKPOLY_INLINE Element subtract_if_fits(Element a, const u64 (&b)[limbs]) {
    const Element less = carry(a - broadcast(b));
    const Word keep = Word(SignedWord(less.limb[top]) >> 63);  // all ones in the lanes where a < b
    for (int i = 0; i < limbs; ++i) a.limb[i] = (a.limb[i] & keep) | (less.limb[i] & ~keep);
    return a;
}

// Takes a carried value below 2 p to a carried value below p.
ZKPOLY_INLINE Element reduce_once(const Prime& m, const Element& a) { return subtract_if_fits(a, m.p); }

// Makes a factor of each lane of w, which is in [0, R). The factor's rows are also left in `rows`.
[[gnu::noinline]] LaneFactor prepare_lanes(const Prime& m, const Operand& w, Element (&rows)[limbs]) {
    LaneFactor factor;
    for (int i = 0; i < limbs; ++i) {
        rows[i] = reduce_once(m, carry(montgomery_product(m, w, digits(broadcast(m.shifts[i])))));
        set_factor_row(factor.row[i], rows[i]);
    }
    return factor;
}

// Makes a factor of each lane of w, which must be carried.
LaneFactor prepare(const Prime& m, const Element& w) {
    Element rows[limbs];
    return prepare_lanes(m, digits(w), rows);
}

// Makes a separate, shared factor of each of the first `count` lanes of w, which must be carried.
void prepare(const Prime& m, const Element& w, Factor* factors, Size count) {
    Element rows[limbs];
    prepare_lanes(m, digits(w), rows);
    for (Size lane = 0; lane < count; ++lane)
        for (int i = 0; i < limbs; ++i) set_factor_row(factors[lane].row[i], rows[i], lane);
}

// The constants of a prime, together with the factors 1 and R that reductions multiply by.
struct Field : Prime {
    Factor one, radix;

    explicit Field(const Modulus& m) : Prime(m) {
        prepare(*this, broadcast(limbs_of_one), &one, 1);
        prepare(*this, broadcast(m.radix_mod_p), &radix, 1);
    }
};

// Estimates a / p from the top limb, and subtracts that many times p, by adding R - p modulo R. The
// estimate is never too high, since carries that have not reached the top limb only lower it.
// The value must be in [0, R), with each limb in [0, 2^57). The result is carried.
ZKPOLY_INLINE Element subtract_estimate(const Prime& m, Element a) {
    const Word quotient = high_half(a.limb[top], m.reciprocal_digit) >> m.reciprocal_shift;
    a = carry(add_multiple(a, quotient, m.minus_p_digits));
    a.limb[top] &= limb_mask;
    return a;
}

// A narrow prime has too few bits in the top limb for `reduce` to estimate accurately. The
// estimate still gets the value under 8 p. A prime that has no bit there at all takes a product by 1
// instead, which is below 6 p. That holds even with eight limbs: row i of the factor 1 is
// 2^(52 (i + 1)), so four of its rows are far below any p above 2^256. Then
// 4 p, 2 p and p are subtracted where they fit.
[[gnu::noinline]] Element reduce_narrow(const Field& m, const Element& value) {
    Element a = carry(value);
    a = m.bits > bits_below_top ? subtract_estimate(m, a) : carry(times<top>(m, digits(a), m.one));
    return reduce_once(m, subtract_if_fits(subtract_if_fits(a, m.four_p), m.two_p));
}

// Reduces fully: the result is carried and below p. The value must be in [0, R), with each limb in
// [0, 2^57).
ZKPOLY_INLINE Element reduce(const Field& m, Element a) {
    // The top limb lacks at most 33 of its units. That is under p / 7 if p has over 8 bits there.
    constexpr int most_narrow_bits = bits_below_top + 8;
    // The call gets a copy, so that `a` needs no address and can stay in registers.
    if (m.bits <= most_narrow_bits) return reduce_narrow(m, Element(a));
    a = subtract_estimate(m, a);  // The estimate is exact or, rarely, one too low.
    return any_at_least(a.limb[top], m.p[top]) ? reduce_once(m, a) : a;
}

// Shrinks a sum of products, which must be below R^2, to an Element: low + R * high modulo p. The
// result is below 1.5 U + (limbs + 2) p, and below 7.8 U if the sum is below 64 U^2. No limb is negative.
ZKPOLY_INLINE Element residue(const Field& m, const Wide& sum) {
    Element low, high;
    split(sum, low, high);
    return nudge_low(m, low) + times(m, digits(high), m.radix);
}

// Multiplies two values in [0, R). The result is in the range that `residue` gives.
ZKPOLY_INLINE Element multiply(const Field& m, const Operand& a, const Operand& b) {
    Wide product{};
    accumulate(product, a, b);
    return residue(m, product);
}

// Adds `term` to the element at `sum`, modulo p. Both must be below p. No branch depends on them.
ZKPOLY_INLINE void add_in_place(const Packed& p, char* sum, const Packed& term) {
    __extension__ using u128 = unsigned __int128;
    u64 total[words], less[words], carried = 0, borrowed = 0;
    std::memcpy(total, sum, sizeof total);
#pragma GCC unroll 16
    for (int i = 0; i < words; ++i) {
        const u128 up = u128(total[i]) + term.word[i] + carried;
        const u128 down = u128(u64(up)) - p.word[i] - borrowed;
        total[i] = u64(up);
        carried = u64(up >> 64);
        less[i] = u64(down);
        borrowed = u64(down >> 64) & 1;
    }
    const u64 keep = carried - borrowed;  // all ones if the total is below p, and else zero
#pragma GCC unroll 16
    for (int i = 0; i < words; ++i) {
        const u64 word = (total[i] & keep) | (less[i] & ~keep);
        std::memcpy(sum + 8 * i, &word, 8);
    }
}
