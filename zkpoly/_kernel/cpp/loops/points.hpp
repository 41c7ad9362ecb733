// Sums of points on y^2 = x^3 + b. Each lane keeps one sum, and adds one term to it at each step. The
// additions of a step are independent, so their denominators share one inversion:
//
//     slope = (y2 - y1) / (x2 - x1),   x3 = slope^2 - x1 - x2,   y3 = slope (x2 - x3) - y2.
//
// An x is carried and below p. A y is such a value, or that with every limb negated. No curve here has
// a point of order 2, so y is 0 only at infinity.

// A mask has all ones in the lanes where it holds. This one is where the low 52 bits are zero.
ZKPOLY_INLINE Word where_zero(Word word) { return Word(SignedWord((word & limb_mask) - 1) >> 63); }

// Where a value is zero, if each of its limbs is within 2^52 of zero.
ZKPOLY_INLINE Word where_zero(const Strip& a, Size group) {
    Word bits{};
    for (const Word& limb : a.limb[group]) bits |= limb;
    return where_zero(bits);
}
ZKPOLY_INLINE Word where_zero(const Quadratic& a, Size group) { return where_zero(a.c0, group) & where_zero(a.c1, group); }

ZKPOLY_INLINE const Strip& first_part(const Strip& a) { return a; }
ZKPOLY_INLINE const Strip& first_part(const Quadratic& a) { return a.c0; }

ZKPOLY_INLINE void set_where(Word mask, Size group, Strip& target, const Strip& value) {
    for (int i = 0; i < limbs; ++i) target.limb[group][i] ^= (target.limb[group][i] ^ value.limb[group][i]) & mask;
}
ZKPOLY_INLINE void set_where(Word mask, Size group, Quadratic& target, const Quadratic& value) {
    set_where(mask, group, target.c0, value.c0);
    set_where(mask, group, target.c1, value.c1);
}

// Has the outermost call of `formula` write straight to the target, where assigning would copy. So that
// call must not read the target, though the calls that make its arguments may.
#define ZKPOLY_SET(target, formula) new (&target) auto(formula)

// The sums of one strip.
template <class Coordinate>
struct Additions {
    static constexpr int degree = sizeof(Coordinate) / sizeof(Strip);
    struct Point {
        Coordinate x, y;
    };
    static constexpr Point infinity{};

    Point sum, term;
    Coordinate run;  // the slope's denominator, which is never 0 modulo p, and is below 4 p
    Strip chain;     // a product of norms of runs, which passes from one strip to its neighbour
    Strip norm_of_quadratic_run;
    bool is_special;  // whether a lane may have infinity, or two points of one x
    Word same_x[strip_groups], next_sign[strip_groups];
    const char* next_address[strip_rows];

    // Has the processor fetch the terms that are `left` from the end. A sum with fewer takes infinity.
    ZKPOLY_INLINE void look_ahead(const PointSums& job, const PointSums::Sum* rows, Size left) {
        constexpr Size point_bytes = 2 * degree * element_bytes;
        u64 sign[strip_rows];
        for (Size i = 0; i < strip_rows; ++i) {
            const bool has_term = left <= rows[i].length;
            const Size code = has_term ? job.terms[rows[i].start + rows[i].length - left] : 0;
            const char* point = job.points.at(std::min(code >> 1, job.points.rows - 1), 0);
            for (Size at = 0; at < point_bytes; at += cache_line) __builtin_prefetch(point + at, 0, 2);
            if (point_bytes % cache_line) __builtin_prefetch(point + point_bytes - 1, 0, 2);
            next_address[i] = has_term ? point : reinterpret_cast<const char*>(&infinity);
            sign[i] = -u64(code & 1);
        }
        std::memcpy(next_sign, sign, sizeof sign);
    }

    // Part k of those terms. The first half of the parts are x's, and the others y's.
    ZKPOLY_INLINE Strip next_part(int k) const {
        return by_group([&](Size g) ZKPOLY_INLINE_LAMBDA {
            Element part = gather([&](Size i) ZKPOLY_INLINE_LAMBDA { return next_address[g * lanes + i] + k * element_bytes; });
            if (k >= degree)
                for (Word& limb : part.limb) limb = (limb ^ next_sign[g]) - next_sign[g];
            return part;
        });
    }

    [[gnu::noinline]] Point next_term() const {
        if constexpr (degree == 1) return {next_part(0), next_part(1)};
        else return {{next_part(0), next_part(1)}, {next_part(2), next_part(3)}};
    }

    ZKPOLY_INLINE const Strip& norm_of_run() const { return degree == 1 ? first_part(run) : norm_of_quadratic_run; }
    ZKPOLY_INLINE static Word lowest_limb(const Coordinate& a, Size group) { return first_part(a).limb[group][0]; }

    // The first half of sum += term. It extends `earlier`, the product of the earlier strips' norms.
    ZKPOLY_INLINE void begin(const Field& m, const Strip& earlier) {
        Word suspects{};  // One limb of each coordinate clears nearly every ordinary strip.
        for (Size g = 0; g < strip_groups; ++g)
            suspects |= where_zero(lowest_limb(sum.y, g)) | where_zero(lowest_limb(term.y, g)) |
                        where_zero(lowest_limb(sum.x, g) - lowest_limb(term.x, g));
        is_special = any_at_least(suspects & 1, 1);
        ZKPOLY_SET(run, minus(term.x, sum.x, m.p));
        if (is_special) mend_run(m);
        if constexpr (degree == 2) ZKPOLY_SET(norm_of_quadratic_run, norm(m, run));
        ZKPOLY_SET(chain, product(m, earlier, norm_of_run()));
    }

    // The tangent's slope is 3 x^2 / (2 y). A lane with infinity needs no slope, so any run but 0 will do.
    [[gnu::noinline]] void mend_run(const Field& m) {
        const Coordinate gap = minus(term.x, sum.x, zero_limbs), twice_y = plus(sum.y, sum.y, m.two_p);
        const Coordinate nonzero = plus(infinity.x, infinity.x, limbs_of_one);
        for (Size g = 0; g < strip_groups; ++g) {
            same_x[g] = where_zero(gap, g);
            set_where(same_x[g], g, run, twice_y);
            set_where(where_zero(sum.y, g) | where_zero(term.y, g), g, run, nonzero);
        }
    }

    // The second half. `inverse` is 1 over the chain, which is replaced by 1 over `earlier`.
    ZKPOLY_INLINE void finish(const Field& m, const Strip& earlier, const Strip& inverse) {
        const Strip over_norm = product(m, inverse, earlier);
        ZKPOLY_SET(chain, product(m, inverse, norm_of_run()));
        const Coordinate& over_run = reciprocal(m, run, over_norm);
        if (is_special) return finish_special(m, over_run);
        follow_slope(m, product(m, minus(term.y, sum.y, m.two_p), over_run));
    }

    ZKPOLY_INLINE void follow_slope(const Field& m, const Coordinate& slope) {
        ZKPOLY_SET(sum.x, reduced_difference(m, square(m, slope), plus(sum.x, term.x)));
        ZKPOLY_SET(sum.y, reduced_difference(m, product(m, slope, minus(term.x, sum.x, m.p)), term.y));
    }

    [[gnu::noinline]] void finish_special(const Field& m, const Coordinate& over_run) {
        const Point before = sum;
        const Coordinate xx = square(m, sum.x), thrice_xx = plus(xx, plus(xx, xx));
        const Coordinate gap = reduced_difference(m, term.y, sum.y);
        Coordinate rise = minus(term.y, sum.y, m.two_p);
        for (Size g = 0; g < strip_groups; ++g) set_where(same_x[g], g, rise, thrice_xx);
        follow_slope(m, product(m, rise, over_run));
        for (Size g = 0; g < strip_groups; ++g) {
            const auto take_where = [&](Word mask, const Point& point) ZKPOLY_INLINE_LAMBDA {
                set_where(mask, g, sum.x, point.x);
                set_where(mask, g, sum.y, point.y);
            };
            take_where(same_x[g] & ~where_zero(gap, g), infinity);
            take_where(where_zero(before.y, g), term);
            take_where(where_zero(term.y, g), before);
        }
    }

    void write(const Field& m, const Grid& out, const PointSums::Sum* rows) const {
        const Point reduced{sum.x, reduced_difference(m, sum.y, infinity.y)};
        Strip parts[2 * degree];
        std::memcpy(parts, &reduced, sizeof parts);
        Packed points[strip_rows][2 * degree];
        for (int k = 0; k < 2 * degree; ++k)
            for (Size g = 0; g < strip_groups; ++g)
                store(parts[k][g], reinterpret_cast<char*>(&points[g * lanes][k]), sizeof points[0], lanes);
        for (Size i = 0; i < strip_rows && rows[i].length > 0; ++i)
            std::memcpy(out.at(rows[i].row_of_out, 0), points[i], sizeof points[i]);
    }
};

// Each lane's terms lie in a cache line of their own, for which `look_ahead` would otherwise wait.
ZKPOLY_INLINE void prefetch_indices(const PointSums& job, const PointSums::Sum* rows, Size left) {
    for (Size i = 0; i < strip_rows; ++i) __builtin_prefetch(job.terms + rows[i].start + std::max<Size>(rows[i].length - left, 0));
}

// All sums of a batch end at the same step, so a strip joins in when its longest sum begins.
template <class Coordinate>
void sum_batch(const Field& m, const PointSums& job, const PointSums::Sum* first_row, Size count) {
    Additions<Coordinate>* const strips = scratch<Additions<Coordinate>>(count);
    const Strip one = ones(m);
    const auto rows = [&](Size s) { return first_row + s * strip_rows; };
    for (Size s = 0; s < count; ++s) strips[s].look_ahead(job, rows(s), rows(s)->length);
    for (Size s = 0; s < count; ++s) {
        ZKPOLY_SET(strips[s].sum, strips[s].next_term());
        if (rows(s)->length > 1) strips[s].look_ahead(job, rows(s), rows(s)->length - 1);
    }
    for (Size left = first_row->length - 1, active = 0; left > 0; --left) {
        while (active < count && rows(active)->length > left) ++active;
        // Each doubling adds a sum to itself. The last pass, with none left, adds the next term.
        for (Size doublings = job.doublings; doublings >= 0; --doublings) {
            for (Size s = 0; s < active; ++s) {
                ZKPOLY_SET(strips[s].term, doublings > 0 ? strips[s].sum : strips[s].next_term());
                strips[s].begin(m, s > 0 ? strips[s - 1].chain : one);
            }
            const Strip inverse = inverses(m, strips[active - 1].chain);
            for (Size s = active - 1; s >= 0; --s) {
                if (doublings == 0 && left > 1) strips[s].look_ahead(job, rows(s), left - 1);
                if (doublings == 0 && s > 0) prefetch_indices(job, rows(s - 1), left - 1);
                strips[s].finish(m, s > 0 ? strips[s - 1].chain : one, s < active - 1 ? strips[s + 1].chain : inverse);
            }
        }
    }
    for (Size s = 0; s < count; ++s) strips[s].write(m, job.out, rows(s));
}

// A larger batch needs fewer inversions, but it should stay in the second-level cache.
constexpr Size batch_bytes = Size{1} << 19, fewest_rows_for_a_thread = 64;
static_assert(PointSums::padding % strip_rows == 0);

template <class Coordinate>
void sum_points_of(const Field& m, const PointSums& job) {
    const auto ceiling = [](Size a, Size b) { return (a + b - 1) / b; };
    const Size strips = ceiling(job.count, strip_rows);
    const Size threads = std::min<Size>(get_threads(), ceiling(job.count, fewest_rows_for_a_thread));
    const Size rounds = ceiling(strips * sizeof(Additions<Coordinate>), threads * batch_bytes);
    const Size batch = ceiling(strips, threads * rounds);
    std::atomic<Size> taken{0};  // The longest batches go first, so the threads end together.
    compute_in_parallel(threads, steps_per_task, [&](Size, Size) {
        for (Size first; (first = taken.fetch_add(batch)) < strips;)
            sum_batch<Coordinate>(m, job, &job.sums[first * strip_rows], std::min(batch, strips - first));
    });
}
