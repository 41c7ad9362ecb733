// The transform of a tile: `lanes` columns of a matrix, few enough to stay in cache.

// Where a tile lies in memory.
struct Place {
    char* data;
    Size lane_stride, row_stride;
    bool reversed;  // its rows are stored in bit-reversed order

    ZKPOLY_INLINE char* row(Size index) const { return data + index * row_stride; }
    ZKPOLY_INLINE void prefetch(Size index) const {
        const Size step = lane_stride == element_bytes ? 2 : 1;  // two elements share a cache line
        for (Size i = 0; i < lanes; i += step) __builtin_prefetch(row(index) + i * lane_stride, 0, 2);
    }
};

constexpr Size prefetch_distance = 20;

struct Tile {
    Size rows, width;  // width: the lanes in use
    Place in, times, out;
    Size full_rows, last_width;  // the input ends there; zeros follow
    Twiddles twiddles;
    const Factor* after;
    const Packed *twist_starts, *twist_steps;
    const Size* reversal;  // of the row numbers
};

// Decimation in time, depth first: a block is joined as soon as its last row is in, so the
// arithmetic hides the wait for the next rows. The input is `earlier`, if that is given.
void read_and_transform(const Field& m, const Tile tile, const Element* earlier, Element* values) {
    const Size leaf = __builtin_ctzll(tile.rows) % 2 ? 2 : tile.twiddles.shifted ? 1 : 4;
    for (Size i = 0; i < tile.rows; ++i) {
        if (const Size ahead = i + prefetch_distance; ahead < tile.rows) {
            const Size stored = tile.in.reversed ? ahead : tile.reversal[ahead];
            if (!earlier && stored < tile.full_rows) tile.in.prefetch(stored);
            if (tile.times.data) tile.times.prefetch(stored);
        }
        const Size row = tile.reversal[i], stored = tile.in.reversed ? i : row;
        Element value{};
        if (row < tile.full_rows || (row == tile.full_rows && tile.last_width > 0)) {
            const Size width = row < tile.full_rows ? tile.width : tile.last_width;
            value = earlier ? carry(earlier[row]) : load(tile.in.row(stored), tile.in.lane_stride, width);
            if (tile.times.data) {
                const Element factor = load(tile.times.row(stored), tile.times.lane_stride, width);
                value = montgomery_product(m, digits(value), digits(factor));
            }
        }
        values[i] = value;
        if (leaf == 2 && i % 2 == 1) first_two(m, values + i - 1, tile.twiddles);
        if (leaf == 4 && i % 4 == 3) first_four(m, values + i - 3, tile.twiddles.factor[3]);
        for (Size size = 4 * leaf; ((i + 1) & (size - 1)) == 0; size *= 4)
            join_four(m, values + i + 1 - size, size / 4, tile.twiddles);
    }
}

void write(const Field& m, const Tile tile, const Element* values) {
    const auto stored = [&](Size k) { return tile.out.reversed ? tile.reversal[k] : k; };
    const auto put = [&](Size k, const Element& value) ZKPOLY_INLINE_LAMBDA {
        if (k + prefetch_distance < tile.rows) tile.out.prefetch(stored(k + prefetch_distance));
        store(value, tile.out.row(stored(k)), tile.out.lane_stride, tile.width);
    };
    if (tile.twist_starts) {
        const auto lanes_from = [](const Packed* table) {
            return load(reinterpret_cast<const char*>(table), element_bytes, lanes);
        };
        const LaneFactor step = prepare(m, lanes_from(tile.twist_steps));
        Operand twist = digits(lanes_from(tile.twist_starts));  // below 6 p, so a product is below 7 p
        for (Size k = 0; k < tile.rows; ++k) {
            const Element value = montgomery_product(m, carried_digits(values[k]), twist);
            twist = carried_digits(times(m, twist, step));
            put(k, m.bits <= 253 ? carry(value) : reduce(m, value));
        }
    } else {
        for (Size k = 0; k < tile.rows; ++k)
            put(k, reduce(m, tile.after ? times(m, carried_digits(values[k]), tile.after[k]) : carry(values[k])));
    }
}
