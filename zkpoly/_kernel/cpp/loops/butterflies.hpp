// The butterflies of a transform. Each lane works on a transform of its own, and all lanes share
// each twiddle factor.
//
// Values are not reduced between levels. A join leaves them in (0.4 U, 14.6 U), and it adds less
// than 2^58 to any limb that it does not carry.

// Butterfly i of a transform of 2 h rows multiplies by factor[h + i]. The twiddles are `shifted` if
// the transform is on a coset. Otherwise factor[h] is 1, and that product can be skipped.
struct Twiddles {
    const Factor* factor;
    bool shifted;
};

// Transforms two values that have just been read. They must be in [0, 2 U), with no negative limb.
// The bias is a multiple of p that keeps the difference positive.
ZKPOLY_INLINE void first_two(const Prime& m, Element* x, const Twiddles& twiddles) {
    const Element base = x[0] + broadcast(m.bias);
    const Element term = twiddles.shifted ? times(m, carried_digits(x[1]), twiddles.factor[1]) : x[1];
    x[0] = base + term;
    x[1] = base - term;
}

// Transforms four such values, on a subgroup only. They are small enough to need no nudge.
ZKPOLY_INLINE void first_four(const Prime& m, Element* x, const Factor& fourth_root) {
    const Element bias = broadcast(m.bias), base = x[0] + bias;
    const Element odd = times(m, carried_digits(x[2] - x[3] + bias), fourth_root, m.minus_3p);
    const Element even = x[2] + x[3], sum = base + x[1], gap = base - x[1];
    x[0] = sum + even;
    x[2] = sum - even;
    x[1] = gap + odd;
    x[3] = gap - odd;
}

// Joins four transforms of q rows, which stand one after the other, by two levels of butterflies.
// Each level adds or subtracts a term in (-3 U, 3 U), so one high nudge leaves room for both levels.
// The prime must fit in `width` limbs.
template <int width>
[[gnu::noinline]] void join_four(const Prime& m, Element* __restrict x, Size q, const Twiddles twiddles) {
    const auto turned = [&](const Element& value, Size index) ZKPOLY_INLINE_LAMBDA {
        // The product by a twiddle is below (limbs + 1) p, so adding -3 p brings it into that range.
        return times<width>(m, carried_digits(value), twiddles.factor[index], m.minus_3p);
    };
    // Where the twiddle is 1, a nudge brings the value into the same range without a product.
    const auto unturned = [&](const Element& value, Size) { return nudge_low(m, carry(value)); };
    const auto join = [&](Size i, const auto& turn) ZKPOLY_INLINE_LAMBDA {
        Element &x0 = x[i], &x1 = x[q + i], &x2 = x[2 * q + i], &x3 = x[3 * q + i];
        const Element back_term = turn(x3, q + i), front_term = turn(x1, q + i);
        const Element back = nudge_high(m, x2);
        const Element even = turn(back + back_term, 2 * q + i);
        const Element odd = turned(back - back_term, 3 * q + i);
        const Element front = nudge_high(m, x0), sum = front + front_term, gap = front - front_term;
        x0 = sum + even;
        x2 = sum - even;
        x1 = gap + odd;
        x3 = gap - odd;
    };
    if (!twiddles.shifted) join(0, unturned);
    for (Size i = twiddles.shifted ? 0 : 1; i < q; ++i) join(i, turned);
}

// A prime of up to 208 bits fits in four limbs, and one of up to 104 bits in two. Skipping its empty
// limbs more than pays for its slower reduction. A prime of six words always takes all eight.
ZKPOLY_INLINE void join_four(const Prime& m, Element* x, Size q, const Twiddles& twiddles) {
    if (words == most_words) return join_four<limbs>(m, x, q, twiddles);
    const auto join = m.bits > 208 ? join_four<limbs> : m.bits > 104 ? join_four<4> : join_four<2>;
    join(m, x, q, twiddles);
}
