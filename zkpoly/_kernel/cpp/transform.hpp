// The number-theoretic transform, in one or two passes over memory. plans.py derives the split.
//
// A pass takes a tile at a time: `lanes` independent transforms side by side, small enough to
// stay in cache, so that all lanes share each twiddle. A join leaves its values in
// (0.4 U, 14.6 U), and adds under 2^57 to a limb that it does not carry.

// Butterfly i of a transform of 2 h rows takes twiddle h + i. Unless it is shifted to a coset,
// twiddle h is 1.
struct Twiddles {
    const Factor* factor;
    bool shifted;
};

// The transform of two values that have just been read. In: [0, 1.1 U), no limb negative.
ZKPOLY_INLINE void first_two(const Modulus& m, Element* x, const Twiddles& twiddles) {
    const Element base = x[0] + broadcast(m.bias);
    const Element term = twiddles.shifted ? times(m, as_operand(x[1]), twiddles.factor[1]) : x[1];
    x[0] = base + term;
    x[1] = base - term;
}

// The same for four, on a subgroup. They are small enough to need no fold.
ZKPOLY_INLINE void first_four(const Modulus& m, Element* x, const Factor& fourth_root) {
    const Element bias = broadcast(m.bias), base = x[0] + bias;
    const Element odd = times(m, as_operand(x[2] - x[3] + bias), fourth_root, m.minus_3p);
    const Element even = x[2] + x[3], sum = base + x[1], gap = base - x[1];
    x[0] = sum + even, x[2] = sum - even;
    x[1] = gap + odd, x[3] = gap - odd;
}

// Joins four transforms of q rows, which stand one after the other, by two levels of butterflies.
// Each adds or subtracts a term in (-3 U, 3 U), so one fold leaves room for both.
ZKPOLY_INLINE void join_four(const Modulus& m, Element* x, Size q, const Twiddles twiddles) {
    const auto turned = [&](const Element& value, Size index) ZKPOLY_INLINE_LAMBDA {
        return times(m, as_operand(value), twiddles.factor[index], m.minus_3p);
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

// Where a tile lies in memory.
struct Place {
    char* data;
    Size lane_stride, row_stride;
    bool reversed;  // its rows are stored in bit-reversed order

    ZKPOLY_INLINE char* row(Size index) const { return data + index * row_stride; }
    ZKPOLY_INLINE void prefetch(Size index) const {
        for (Size i = 0; i < lanes; ++i) __builtin_prefetch(row(index) + i * lane_stride, 0, 2);
    }
};

struct Tile {
    Size rows, width;  // width: the lanes in use
    Place in, times, out;
    Size full_rows, last_width;  // the input ends there; zeros follow
    Twiddles twiddles;
    const Factor* after;
    const Packed *twist_starts, *twist_steps;
};

class TiledPlan final : public Plan {
public:
    TiledPlan(const Field& field, const PlanTables& tables)
        : m(field), rows(tables.rows), columns(tables.columns), reversed_in(tables.reversed_in),
          reversed_out(tables.reversed_out), twiddles(prepare_all(tables.twiddles)),
          shifted(prepare_all(tables.shifted)), after(prepare_all(tables.after)),
          twist_starts(copy_of(tables.twist_starts)), twist_steps(copy_of(tables.twist_steps)),
          reversal(rows) {
        for (Size i = 1; i < rows; ++i) reversal[i] = reversal[i / 2] / 2 + (i & 1) * (rows / 2);
    }

    void first_pass(const Grid& in, const Grid& times, const Grid& out) const override {
        columns == 1 ? run_whole(in, times, out) : run_columns(in, times, out);
    }

    void second_pass(const Grid& out) const override {
        if (columns > 1) run_rows(out);
    }

private:
    // One pass: a lane takes a whole transform of the batch.
    void run_whole(const Grid& in, const Grid& times, const Grid& out) const {
        for_each_tile(groups_of(out.rows), rows, [&](Size group) {
            const auto place = [&](const Grid& grid, bool reversed) {
                return Place{grid.at(group * lanes, 0), grid.row_stride, grid.stride, reversed};
            };
            return Tile{rows, std::min(lanes, out.rows - group * lanes), place(in, reversed_in),
                        place(times, reversed_in), place(out, reversed_out), in.length, 0,
                        first_twiddles(), or_null(after), nullptr, nullptr};
        });
    }

    // The first of two passes. It transposes when that leaves the second to work in place.
    void run_columns(const Grid& in, const Grid& times, const Grid& out) const {
        const Size groups = columns / lanes;
        for_each_tile(out.rows * groups, rows, [&](Size task) {
            const Size item = task / groups, first = task % groups * lanes;
            const auto place = [&](const Grid& grid, bool transposed, bool reversed) {
                return place_of(grid, item, first, columns, rows, transposed, reversed);
            };
            const Size full_rows = (in.length - first - lanes + columns) / columns;
            return Tile{rows, lanes, place(in, reversed_in, reversed_in),
                        place(times, reversed_in, reversed_in),
                        place(out, !reversed_out, reversed_out), full_rows,
                        in.length - first - full_rows * columns, first_twiddles(), nullptr,
                        &twist_starts[first], &twist_steps[first]};
        });
    }

    void run_rows(const Grid& out) const {
        const Size groups = rows / lanes;
        for_each_tile(out.rows * groups, columns, [&](Size task) {
            const auto place = [&](bool reversed) {
                return place_of(out, task / groups, task % groups * lanes, rows, columns,
                                reversed_out, reversed);
            };
            return Tile{columns, lanes, place(reversed_in), {}, place(reversed_out), columns, 0,
                        {twiddles.data(), false}, or_null(after), nullptr, nullptr};
        });
    }

    // The columns from `first` on, of one item of a batch seen as a matrix.
    static Place place_of(const Grid& grid, Size item, Size first, Size width, Size height,
                          bool transposed, bool reversed) {
        if (transposed)
            return {grid.at(item, first * height), height * grid.stride, grid.stride, reversed};
        return {grid.at(item, first), grid.stride, width * grid.stride, reversed};
    }

    template <class Describe>
    void for_each_tile(Size count, Size height, const Describe& describe) const {
        parallel_for(count, 4 * height, [&](Size begin, Size end) {
            Element* values = scratch(height);
            for (Size task = begin; task < end; ++task) {
                const Tile tile = describe(task);
                read_and_transform(tile, values);
                write(tile, values);
            }
        });
    }

    static constexpr Size prefetch_distance = 8;

    // Decimation in time, depth first: a block is joined as soon as its last row is in, so the
    // arithmetic hides the wait for the next rows.
    void read_and_transform(const Tile& tile, Element* values) const {
        const Size spacing = rows / tile.rows;
        const Size leaf = __builtin_ctzll(tile.rows) % 2 ? 2 : tile.twiddles.shifted ? 1 : 4;
        for (Size i = 0; i < tile.rows; ++i) {
            if (const Size ahead = i + prefetch_distance; ahead < tile.rows) {
                const Size stored = tile.in.reversed ? ahead : reversal[ahead * spacing];
                if (stored < tile.full_rows) tile.in.prefetch(stored);
                if (tile.times.data) tile.times.prefetch(stored);
            }
            const Size row = reversal[i * spacing], stored = tile.in.reversed ? i : row;
            Element value{};
            if (row < tile.full_rows || (row == tile.full_rows && tile.last_width > 0)) {
                const Size width = row < tile.full_rows ? tile.width : tile.last_width;
                value = load(tile.in.row(stored), tile.in.lane_stride, width);
                if (tile.times.data)
                    value = multiply(m, value,
                                     load(tile.times.row(stored), tile.times.lane_stride, width));
            }
            values[i] = value;
            if (leaf == 2 && i % 2 == 1) first_two(m, values + i - 1, tile.twiddles);
            if (leaf == 4 && i % 4 == 3) first_four(m, values + i - 3, tile.twiddles.factor[3]);
            for (Size size = 4 * leaf; ((i + 1) & (size - 1)) == 0; size *= 4)
                join_four(m, values + i + 1 - size, size / 4, tile.twiddles);
        }
    }

    void write(const Tile& tile, const Element* values) const {
        const Size spacing = rows / tile.rows;
        const auto stored = [&](Size k) { return tile.out.reversed ? reversal[k * spacing] : k; };
        const auto put = [&](Size k, const Element& value) ZKPOLY_INLINE_LAMBDA {
            if (k + prefetch_distance < tile.rows) tile.out.prefetch(stored(k + prefetch_distance));
            store(reduce(m, value), tile.out.row(stored(k)), tile.out.lane_stride, tile.width);
        };
        if (tile.twist_starts) {
            const auto lanes_from = [](const Packed* table) {
                return load(reinterpret_cast<const char*>(table), element_bytes, lanes);
            };
            const LaneFactor step = prepare(m, lanes_from(tile.twist_steps));
            Element twist = lanes_from(tile.twist_starts);  // below 6 p, so a product is below 7 p
            for (Size k = 0; k < tile.rows; ++k) {
                const Element value = multiply(m, as_operand(values[k]), twist);
                twist = as_operand(times(m, twist, step));
                put(k, value);
            }
        } else {
            for (Size k = 0; k < tile.rows; ++k)
                put(k, tile.after ? times(m, as_operand(values[k]), tile.after[k])
                                  : carry(values[k]));
        }
    }

    std::vector<Factor> prepare_all(const Grid& table) const {
        std::vector<Factor> factors(table.length);
        for (Size first = 0; first < table.length; first += lanes) {
            const Size count = std::min(lanes, table.length - first);
            const LaneFactor all = prepare(m, load(table.at(0, first), table.stride, count));
            for (Size i = 0; i < count; ++i)
                for (int row = 0; row < 5; ++row)
                    for (int j = 0; j < factor_entries; ++j)
                        factors[first + i].row[row][j] = lane_of(all.row[row][j], i);
        }
        return factors;
    }

    static std::vector<Packed> copy_of(const Grid& table) {
        std::vector<Packed> copy(table.length);
        for (Size i = 0; i < table.length; ++i) std::memcpy(&copy[i], table.at(0, i), element_bytes);
        return copy;
    }

    Twiddles first_twiddles() const {
        return {shifted.empty() ? twiddles.data() : shifted.data(), !shifted.empty()};
    }

    static const Factor* or_null(const std::vector<Factor>& table) {
        return table.empty() ? nullptr : table.data();
    }

    const Modulus m;
    const Size rows, columns;  // rows >= columns
    const bool reversed_in, reversed_out;
    const std::vector<Factor> twiddles, shifted, after;
    const std::vector<Packed> twist_starts, twist_steps;
    std::vector<Size> reversal;
};
