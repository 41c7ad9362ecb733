// Arithmetic on the coordinates of many points at once. Every element is in Montgomery's form, x R
// modulo p. Here R is above 32 p, so the product of values below a p and b p is below (a b / 32 + 1) p.

// A product is a long chain of dependent instructions. The processor overlaps those of a strip's groups.
constexpr Size strip_groups = 4, strip_rows = strip_groups * lanes;

// An element for each of `strip_rows` points. Unlike an array of Elements, it is not cleared when made.
struct Strip {
    Word limb[strip_groups][limbs];

    ZKPOLY_INLINE Element operator[](Size group) const { return Element(limb[group]); }
};

// The coordinates of G2 are c0 + c1 u, with u^2 = -1. A bound on one holds for both of its parts.
struct Quadratic {
    Strip c0, c1;
};

template <class Formula>
ZKPOLY_INLINE Strip by_group(const Formula& formula) {
    Strip strip;
#pragma GCC unroll 1
    for (Size g = 0; g < strip_groups; ++g) {
        const Element value = formula(g);
        for (int i = 0; i < limbs; ++i) strip.limb[g][i] = value.limb[i];
    }
    return strip;
}

// Applies a formula on Elements to every group, in every part of its arguments.
template <class Formula, class... Others>
ZKPOLY_INLINE Strip each(const Formula& formula, const Strip& a, const Others&... others) {
    return by_group([&](Size g) ZKPOLY_INLINE_LAMBDA { return formula(a[g], others[g]...); });
}
template <class Formula, class... Others>
ZKPOLY_INLINE Quadratic each(const Formula& formula, const Quadratic& a, const Others&... others) {
    return {each(formula, a.c0, others.c0...), each(formula, a.c1, others.c1...)};
}

// A bias is added to the result. It is a multiple of p that keeps that from being negative.
template <class Coordinate>
ZKPOLY_INLINE Coordinate plus(const Coordinate& a, const Coordinate& b, const u64* bias = zero_limbs) {
    return each([&](const Element& x, const Element& y) ZKPOLY_INLINE_LAMBDA { return x + y + broadcast(bias); }, a, b);
}

template <class Coordinate>
ZKPOLY_INLINE Coordinate minus(const Coordinate& a, const Coordinate& b, const u64* bias) {
    return each([&](const Element& x, const Element& y) ZKPOLY_INLINE_LAMBDA { return x - y + broadcast(bias); }, a, b);
}

// Returns a - b modulo p, carried and below p. The difference must be in [-2 p, 30 p).
template <class Coordinate>
[[gnu::noinline]] Coordinate reduced_difference(const Field& m, const Coordinate& a, const Coordinate& b) {
    return each([&](const Element& x, const Element& y) ZKPOLY_INLINE_LAMBDA {
        return reduce(m, carry(x - y + broadcast(m.two_p)));
    }, a, b);
}

[[gnu::noinline]] Strip product(const Prime& m, const Strip& a, const Strip& b) {
    return by_group([&](Size g) ZKPOLY_INLINE_LAMBDA { return montgomery_product(m, carried_digits(a[g]), carried_digits(b[g])); });
}

// Karatsuba's three products. If a is below 7 p and b below 2 p, the result is below 7 p.
Quadratic product(const Prime& m, const Quadratic& a, const Quadratic& b) {
    const Strip low = product(m, a.c0, b.c0), high = product(m, a.c1, b.c1);
    const Strip both = product(m, plus(a.c0, a.c1), plus(b.c0, b.c1));
    return {minus(low, high, m.two_p), minus(both, plus(low, high), m.four_p)};
}

// A value below 7 p has a square below 8 p, and one below p a square below 2 p.
ZKPOLY_INLINE Strip square(const Prime& m, const Strip& a) { return product(m, a, a); }
Quadratic square(const Prime& m, const Quadratic& a) {
    u64 eight_p[limbs];
    for (int i = 0; i < limbs; ++i) eight_p[i] = 8 * m.p[i];
    return {product(m, plus(a.c0, a.c1), minus(a.c0, a.c1, eight_p)), product(m, plus(a.c0, a.c0), a.c1)};
}

// The norm is in the base field, and 1 / a is the conjugate of a over it. So only norms are inverted.
// A value below 4 p has a norm below 4 p and, if 1 / norm is below 2 p, a reciprocal below 2 p.
ZKPOLY_INLINE Strip norm(const Prime& m, const Quadratic& a) { return plus(square(m, a.c0), square(m, a.c1)); }

ZKPOLY_INLINE const Strip& reciprocal(const Prime&, const Strip&, const Strip& over_norm) { return over_norm; }
ZKPOLY_INLINE Quadratic reciprocal(const Prime& m, const Quadratic& a, const Strip& over_norm) {
    return {product(m, a.c0, over_norm), product(m, minus(Strip{}, a.c1, m.four_p), over_norm)};
}

ZKPOLY_INLINE Strip ones(const Prime& m) {
    return by_group([&](Size) ZKPOLY_INLINE_LAMBDA { return broadcast(m.radix_mod_p); });
}

// The inverse of each element of a strip, for one inversion. Rows i and i ^ span exchange their
// products, until each row has the product of all, and that of all the others.
[[gnu::noinline]] Strip inverses(const Prime& m, Strip all) {
    Strip others = ones(m), partner;
    u64 from[strip_groups][limbs][lanes], to[strip_groups][limbs][lanes];
    for (Size span = 1; span < strip_rows; span *= 2) {
        std::memcpy(from, &all, sizeof from);
        for (Size row = 0; row < strip_rows; ++row)
            for (int i = 0; i < limbs; ++i) to[row / lanes][i][row % lanes] = from[(row ^ span) / lanes][i][(row ^ span) % lanes];
        std::memcpy(&partner, to, sizeof to);
        others = product(m, others, partner);
        all = product(m, all, partner);
    }
    const Element inverse = inverse_of(m, all[0]);
    return product(m, others, by_group([&](Size) ZKPOLY_INLINE_LAMBDA { return inverse; }));
}
