// The inverse of one element, by Bernstein and Yang's division steps ("safegcd", 2019). It is several
// times as fast as a power, whose products would each wait for the one before.
//
// The steps are a binary gcd of f = p and g = a. The low 52 bits of f and g decide the next 52 steps,
// so those are found on single words, and then applied to the whole numbers as one matrix.

// `apply_row` leaves every limb in [0, 2^52), but for the top one, which has the sign.
using Integer = std::array<std::int64_t, limbs>;

// 52 steps take (f, g) to (u f + v g, q f + r g) / 2^52. Each row adds up to at most 2^52 in size.
struct Steps {
    std::int64_t u = 1, v = 0, q = 0, r = 1;

    // A step makes g even by adding f, which is odd, and halves it. `delta` estimates how many more
    // bits f has than g, and the two change places when it is positive.
    Steps(u64 f, u64 g, Size& delta) {
        for (int left = 52;; g += f, q += u, r += v) {
            const int halvings = __builtin_ctzll(g | u64{1} << left);
            g >>= halvings;
            u *= std::int64_t{1} << halvings;
            v *= std::int64_t{1} << halvings;
            delta += halvings;
            if ((left -= halvings) == 0) return;
            if (delta > 0) std::tie(delta, f, g, u, v, q, r) = std::tuple(-delta, g, -f, q, r, -u, -v);
        }
    }
};

// Returns (u a + v b) / 2^52 modulo p. The division is made exact by adding at most 2^51 p, of either
// sign, and nothing is added if it is exact already.
ZKPOLY_INLINE Integer apply_row(const Prime& m, std::int64_t u, const Integer& a, std::int64_t v, const Integer& b) {
    __extension__ using i128 = __int128;
    const std::int64_t multiple = std::int64_t((u64(u) * a[0] + u64(v) * b[0]) * m.montgomery << 12) >> 12;
    Integer result;
    i128 column = 0;
    for (int i = 0; i < limbs; ++i, column >>= 52) {
        column += i128(u) * a[i] + i128(v) * b[i] + i128(multiple) * std::int64_t(m.p[i]);
        if (i > 0) result[i - 1] = std::int64_t(column & limb_mask);
    }
    result[top] = std::int64_t(column);
    return result;
}

// Returns R^2 / a modulo p, so it keeps Montgomery's form. Only the first lane is read. `a` is below
// 2 p, and need not be carried. The result is in (0, 24 p), with limbs of either sign.
[[gnu::noinline]] Element inverse_of(const Prime& m, const Element& a) {
    Integer f, g, d{}, e;  // Throughout, d a = f R^2 and e a = g R^2 modulo p.
    for (int i = 0; i < limbs; ++i) std::memcpy(&g[i], &a.limb[i], sizeof g[i]);
    std::copy_n(m.p, limbs, f.begin());
    std::copy_n(m.shifts[top], limbs, e.begin());
    for (Size delta = 1; g != Integer{};) {
        const Steps s(f[0], g[0], delta);
        std::tie(f, g) = std::pair(apply_row(m, s.u, f, s.v, g), apply_row(m, s.q, f, s.r, g));
        std::tie(d, e) = std::pair(apply_row(m, s.u, d, s.v, e), apply_row(m, s.q, d, s.r, e));
    }
    // Now f is 1 or -1. The paper's bound allows 22 rounds, each of which moved d by at most p / 2.
    u64 limb[limbs];
    for (int i = 0; i < limbs; ++i) limb[i] = (f[top] < 0 ? -d[i] : d[i]) + 12 * m.p[i];
    return broadcast(limb);
}
