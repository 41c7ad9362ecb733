// Reductions and products, on the primitives of the including back end.

// Adds the multiple of p that the top four bits select. The top limb must be in [0, 2^52):
// true of a value below R whose limbs are not negative, and of any value in [U / 4, 15 U].
ZKPOLY_INLINE Element fold(const Element& a, const FoldTable& table) {
    Element multiple;
    // A value that was never below p must still not lead outside the table.
    look_up(table, a.limb[4] >> 48 & 15, multiple.limb);
    return a + multiple;
}
// Out: [0.5 U, 2.5 U) and [6.5 U, 8.5 U), give or take the pending carries, under 2^-36 U.
ZKPOLY_INLINE Element fold_low(const Prime& m, const Element& a) { return fold(a, m.fold_low); }
ZKPOLY_INLINE Element fold_high(const Prime& m, const Element& a) { return fold(a, m.fold_high); }

// a - b, or a if that would be negative. In and out: carried.
ZKPOLY_INLINE Element subtract_if_fits(Element a, const u64 (&b)[5]) {
    const Element less = carry(a - broadcast(b));
    const Word keep = Word(SignedWord(less.limb[4]) >> 63);
    for (int i = 0; i < 5; ++i) a.limb[i] = (a.limb[i] & keep) | (less.limb[i] & ~keep);
    return a;
}

// In: carried, below 2 p. Out: carried, below p.
ZKPOLY_INLINE Element reduce_once(const Prime& m, const Element& a) { return subtract_if_fits(a, m.p); }

// A multiplier for each lane. In: [0, R).
[[gnu::noinline]] LaneFactor prepare_lanes(const Prime& m, const Operand& w, Element (&rows)[5]) {
    LaneFactor factor;
    for (int i = 0; i < 5; ++i) {
        rows[i] = reduce_once(m, carry(montgomery_product(m, w, digits(broadcast(m.shifts[i])))));
        set_factor_row(factor.row[i], rows[i]);
    }
    return factor;
}

LaneFactor prepare(const Prime& m, const Element& w) {
    Element rows[5];
    return prepare_lanes(m, digits(w), rows);
}

// The same, with the first `count` lanes as factors of their own. In: carried.
void prepare(const Prime& m, const Element& w, Factor* factors, Size count) {
    Element rows[5];
    prepare_lanes(m, digits(w), rows);
    for (Size lane = 0; lane < count; ++lane)
        for (int i = 0; i < 5; ++i) set_factor_row(factors[lane].row[i], rows[i], lane);
}

// A prime, with the multipliers 1 and R.
struct Field : Prime {
    Factor one, radix;

    explicit Field(const Modulus& m) : Prime(m) {
        prepare(*this, broadcast({1, 0, 0, 0, 0}), &one, 1);
        prepare(*this, broadcast(m.radix_mod_p), &radix, 1);
    }
};

// Subtracts p times an estimate of a / p that is never too high: pending carries can only make it
// lower. Adding R - p subtracts p modulo R. In: [0, R), each limb in [0, 2^57). Out: carried.
ZKPOLY_INLINE Element subtract_estimate(const Prime& m, Element a) {
    const Word quotient = high_half(a.limb[4], m.reciprocal_digit) >> m.reciprocal_shift;
    a = carry(add_multiple(a, quotient, m.minus_p_digits));
    a.limb[4] &= limb_mask;
    return a;
}

// Below 2^232, too little of p is in the top limb for one estimate to do. That, or else a product
// by 1, gets under 8 p.
[[gnu::noinline]] Element reduce_narrow(const Field& m, const Element& value) {
    Element a = carry(value);
    a = m.bits > 208 ? subtract_estimate(m, a) : carry(times<4>(m, digits(a), m.one));
    return reduce_once(m, subtract_if_fits(subtract_if_fits(a, m.four_p), m.two_p));
}

// In: [0, R), each limb in [0, 2^57). Out: carried, below p.
ZKPOLY_INLINE Element reduce(const Field& m, Element a) {
    if (m.bits <= 232) return reduce_narrow(m, Element(a));  // only the copy needs an address
    a = subtract_estimate(m, a);  // the estimate is exact or, rarely, one too low
    return any_at_least(a.limb[4], m.p[4]) ? reduce_once(m, a) : a;
}

// In: below 64 U^2, so that the high half's top digit is below 2^50. Out: below 7.8 U, no limb
// negative.
ZKPOLY_INLINE Element residue(const Field& m, const Wide& sum) {
    Element low, high;
    split(sum, low, high);
    return fold_low(m, low) + times(m, digits(high), m.radix);
}

// In: below 8 U. Out: as for `residue`.
ZKPOLY_INLINE Element multiply(const Field& m, const Operand& a, const Operand& b) {
    Wide product{};
    accumulate(product, a, b);
    return residue(m, product);
}

// *sum += term modulo p, where both are below p. No branch depends on them.
ZKPOLY_INLINE void add_in_place(const Packed& p, char* sum, const Packed& term) {
    __extension__ using u128 = unsigned __int128;
    u64 total[4], less[4], carried = 0, borrowed = 0;
    std::memcpy(total, sum, sizeof total);
#pragma GCC unroll 4
    for (int i = 0; i < 4; ++i) {
        const u128 up = u128(total[i]) + term.word[i] + carried;
        const u128 down = u128(u64(up)) - p.word[i] - borrowed;
        total[i] = u64(up), carried = u64(up >> 64);
        less[i] = u64(down), borrowed = u64(down >> 64) & 1;
    }
    const u64 keep = carried - borrowed;  // all ones if the total is below p, and else zero
#pragma GCC unroll 4
    for (int i = 0; i < 4; ++i) {
        const u64 word = (total[i] & keep) | (less[i] & ~keep);
        std::memcpy(sum + 8 * i, &word, 8);
    }
}
