// The butterflies of `lanes` transforms side by side, which all share each twiddle.
//
// A join leaves its values in (0.4 U, 14.6 U), and adds under 2^57 to a limb that it does not carry.

// Butterfly i of a transform of 2 h rows takes twiddle h + i. Unless it is shifted to a coset,
// twiddle h is 1.
struct Twiddles {
    const Factor* factor;
    bool shifted;
};

// The transform of two values that have just been read. In: [0, 2 U), no limb negative.
ZKPOLY_INLINE void first_two(const Prime& m, Element* x, const Twiddles& twiddles) {
    const Element base = x[0] + broadcast(m.bias);
    const Element term = twiddles.shifted ? times(m, carried_digits(x[1]), twiddles.factor[1]) : x[1];
    x[0] = base + term;
    x[1] = base - term;
}

// The same for four, on a subgroup. They are small enough to need no fold.
ZKPOLY_INLINE void first_four(const Prime& m, Element* x, const Factor& fourth_root) {
    const Element bias = broadcast(m.bias), base = x[0] + bias;
    const Element odd = times(m, carried_digits(x[2] - x[3] + bias), fourth_root, m.minus_3p);
    const Element even = x[2] + x[3], sum = base + x[1], gap = base - x[1];
    x[0] = sum + even, x[2] = sum - even;
    x[1] = gap + odd, x[3] = gap - odd;
}

// Joins four transforms of q rows, which stand one after the other, by two levels of butterflies.
// Each adds or subtracts a term in (-3 U, 3 U), so one fold leaves room for both.
template <int width>
[[gnu::noinline]] void join_four(const Prime& m, Element* __restrict x, Size q, const Twiddles twiddles) {
    const auto turned = [&](const Element& value, Size index) ZKPOLY_INLINE_LAMBDA {
        return times<width>(m, carried_digits(value), twiddles.factor[index], m.minus_3p);
    };
    const auto unturned = [&](const Element& value, Size) { return fold_low(m, carry(value)); };
    const auto join = [&](Size i, const auto& turn) ZKPOLY_INLINE_LAMBDA {
        Element &x0 = x[i], &x1 = x[q + i], &x2 = x[2 * q + i], &x3 = x[3 * q + i];
        const Element back_term = turn(x3, q + i), front_term = turn(x1, q + i);
        const Element back = fold_high(m, x2);
        const Element even = turn(back + back_term, 2 * q + i);
        const Element odd = turned(back - back_term, 3 * q + i);
        const Element front = fold_high(m, x0), sum = front + front_term, gap = front - front_term;
        x0 = sum + even, x2 = sum - even;
        x1 = gap + odd, x3 = gap - odd;
    };
    if (!twiddles.shifted) join(0, unturned);
    for (Size i = twiddles.shifted ? 0 : 1; i < q; ++i) join(i, turned);
}

// A narrow prime's empty limbs are skipped, which more than pays for its slower reduction.
ZKPOLY_INLINE void join_four(const Prime& m, Element* x, Size q, const Twiddles& twiddles) {
    (m.bits > 208 ? join_four<5> : m.bits > 104 ? join_four<4> : join_four<2>)(m, x, q, twiddles);
}
