// The number-theoretic transform, in one or two passes over memory. plans.py derives the split.

class TiledPlan final : public Plan {
public:
    TiledPlan(const Field& field, const PlanTables& tables)
        : m(field), rows(tables.rows), columns(tables.columns), reversed_in(tables.reversed_in),
          reversed_out(tables.reversed_out), twiddles(prepare_all(m, tables.twiddles)),
          shifted(prepare_all(m, tables.shifted)), after(prepare_all(m, tables.after)),
          twist_starts(copy_of(tables.twist_starts)), twist_steps(copy_of(tables.twist_steps)),
          row_reversal(bit_reversal(rows)), column_reversal(bit_reversal(columns)) {}

    void first_pass(const Grid& in, const Grid& times, const Grid& out) const override {
        if (columns == 1)
            run(groups_of(out.rows), rows, [&](Size task) { return whole(in, times, out, task); });
        else
            run(out.rows * columns / lanes, rows, [&](Size task) { return first(in, times, out, task); });
    }

    void second_pass(const Grid& out) const override {
        if (columns > 1)
            run(out.rows * rows / lanes, columns, [&](Size task) { return second(out, task); });
    }

    void middle_pass(const Grid& times, const Plan& next, const Grid& out) const override {
        compute_in_parallel(out.rows * rows / lanes, 8 * columns, [&](Size begin, Size end) {
            Element *const spectrum = scratch(2 * columns), *const values = spectrum + columns;
            for (Size task = begin; task < end; ++task) {
                const Tile back = static_cast<const TiledPlan&>(next).first(out, times, out, task);
                read_and_transform(m, second(out, task), nullptr, spectrum);
                read_and_transform(m, back, spectrum, values);
                write(m, back, values);
            }
        });
    }

private:
    // Describes a tile of a plan that has only one pass. Each lane takes a whole transform of the batch.
    Tile whole(const Grid& in, const Grid& times, const Grid& out, Size task) const {
        const auto place = [&](const Grid& grid, bool reversed) {
            return Place{grid.at(task * lanes, 0), grid.row_stride, grid.stride, reversed};
        };
        return {rows, std::min(lanes, out.rows - task * lanes), place(in, reversed_in),
                place(times, reversed_in), place(out, reversed_out), in.length, 0, first_twiddles(),
                or_null(after), nullptr, nullptr, row_reversal.data()};
    }

    // Describes a tile of the first of two passes. If the result is to be in natural order, this pass
    // writes the matrix transposed, so that the second pass can work in place.
    Tile first(const Grid& in, const Grid& times, const Grid& out, Size task) const {
        const Size item = task * lanes / columns, column = task * lanes % columns;
        const auto place = [&](const Grid& grid, bool transposed, bool reversed) {
            return place_of(grid, item, column, columns, rows, transposed, reversed);
        };
        const Size full_rows = (in.length - column - lanes + columns) / columns;
        return {rows, lanes, place(in, reversed_in, reversed_in), place(times, reversed_in, reversed_in),
                place(out, !reversed_out, reversed_out), full_rows,
                in.length - column - full_rows * columns, first_twiddles(), nullptr,
                &twist_starts[column], &twist_steps[column], row_reversal.data()};
    }

    // Describes a tile of the second pass, which reads and writes `out`.
    Tile second(const Grid& out, Size task) const {
        const auto place = [&](bool reversed) {
            return place_of(out, task * lanes / rows, task * lanes % rows, rows, columns, reversed_out,
                            reversed);
        };
        return {columns, lanes, place(reversed_in), {}, place(reversed_out), columns, 0,
                {twiddles.data(), false}, or_null(after), nullptr, nullptr, column_reversal.data()};
    }

    // Sees one item of a batch as a matrix, and finds the tile that starts at `column`. The matrix is
    // stored row by row or, if it is `transposed`, column by column.
    static Place place_of(const Grid& grid, Size item, Size column, Size width, Size height,
                          bool transposed, bool reversed) {
        if (transposed)
            return {grid.at(item, column * height), height * grid.stride, grid.stride, reversed};
        return {grid.at(item, column), grid.stride, width * grid.stride, reversed};
    }

    // Transforms `tiles` tiles of `height` rows in parallel. describe(task) gives each tile.
    template <class Describe>
    void run(Size tiles, Size height, const Describe& describe) const {
        compute_in_parallel(tiles, 4 * height, [&](Size begin, Size end) {
            Element* values = scratch(height);
            for (Size task = begin; task < end; ++task) {
                const Tile tile = describe(task);
                read_and_transform(m, tile, nullptr, values);
                write(m, tile, values);
            }
        });
    }

    static std::vector<Packed> copy_of(const Grid& table) {
        std::vector<Packed> copy(table.length);
        for (Size i = 0; i < table.length; ++i) std::memcpy(&copy[i], table.at(0, i), element_bytes);
        return copy;
    }

    static std::vector<Size> bit_reversal(Size size) {
        std::vector<Size> order(size);
        // The lowest bit of i becomes the highest, and the other bits are those of i / 2, reversed.
        for (Size i = 1; i < size; ++i) order[i] = order[i / 2] / 2 + (i & 1) * (size / 2);
        return order;
    }

    Twiddles first_twiddles() const {
        return {shifted.empty() ? twiddles.data() : shifted.data(), !shifted.empty()};
    }

    static const Factor* or_null(const std::vector<Factor>& table) {
        return table.empty() ? nullptr : table.data();
    }

    const Field m;
    const Size rows, columns;
    const bool reversed_in, reversed_out;
    const std::vector<Factor> twiddles, shifted, after;
    const std::vector<Packed> twist_starts, twist_steps;
    const std::vector<Size> row_reversal, column_reversal;
};
