// The transform of a tile. A tile is `lanes` columns of a matrix, which is little enough to stay in
// cache. Each lane transforms one column.

// Where a tile lies in memory.
struct Place {
    char* data;
    Size lane_stride, row_stride;
    bool reversed;  // whether the rows are stored in bit-reversed order

    ZKPOLY_INLINE char* row(Size index) const { return data + index * row_stride; }
    ZKPOLY_INLINE void prefetch(Size index) const {
        const Size step = lane_stride == element_bytes ? elements_per_line : 1;
        for (Size i = 0; i < lanes; i += step) __builtin_prefetch(row(index) + i * lane_stride, 0, 2);
    }
};

constexpr Size prefetch_distance = 20;  // in rows

// All that is needed to transform one tile. plans.py defines the twist and the other tables.
struct Tile {
    Size rows, width;      // `width` is the number of lanes in use.
    Place in, times, out;  // If `times` has data, the input is multiplied by it.
    // The input has `full_rows` whole rows and then one of `last_width` lanes. The rest is zero.
    Size full_rows, last_width;
    Twiddles twiddles;
    const Factor* after;                       // a factor for each row of the output, or null
    const Packed *twist_starts, *twist_steps;  // null except in the first of two passes
    const Size* reversal;                      // each row number with its bits reversed
};

// Reads a tile and leaves its transform in `values`, by decimation in time. It works depth first: a
// block is joined as soon as its last row is read, so the arithmetic hides the wait for the next
// rows. If `earlier` is not null, the input comes from there and not from `tile.in`.
void read_and_transform(const Field& m, const Tile tile, const Element* earlier, Element* values) {
    // A join makes blocks four times as long, so an odd power of two starts from blocks of 2 rows.
    // An even power starts from blocks of 4, or of 1 on a coset, which `first_four` cannot do.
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
        // Join each block that ends with this row, from the shortest to the longest.
        for (Size size = 4 * leaf; ((i + 1) & (size - 1)) == 0; size *= 4)
            join_four(m, values + i + 1 - size, size / 4, tile.twiddles);
    }
}

// Stores a transformed tile, multiplied by the twist or by `after` if the tile has one of them.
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
        // The twist stays below (limbs + 1) p, so its product with a value is below 7 p with five limbs,
        // and below 10 p with eight. If that fits an element's words, the second pass takes it unreduced.
        constexpr int most_bits_unreduced = words == fewest_words ? 253 : 380;
        Operand twist = digits(lanes_from(tile.twist_starts));
        for (Size k = 0; k < tile.rows; ++k) {
            const Element value = montgomery_product(m, carried_digits(values[k]), twist);
            twist = carried_digits(times(m, twist, step));
            put(k, m.bits <= most_bits_unreduced ? carry(value) : reduce(m, value));
        }
    } else {
        for (Size k = 0; k < tile.rows; ++k)
            put(k, reduce(m, tile.after ? times(m, carried_digits(values[k]), tile.after[k]) : carry(values[k])));
    }
}
