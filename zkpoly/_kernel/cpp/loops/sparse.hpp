// The product of a sparse matrix and a vector.

// Rows of a sparse matrix, one in each lane. A lane that has run out of terms gets `idle_term`.
// Rows differ in length at random, so no branch depends on one.
class RowGroup {
public:
    RowGroup(const SparseRows& matrix, Size first_row, Size row_step) {
        const Size last_start = matrix.starts.size() - 1;
        for (Size i = 0; i < lanes; ++i) {
            const Size row = first_row + i * row_step;
            const Size start = matrix.starts[std::min(row, last_start)];
            first[i] = reinterpret_cast<std::uintptr_t>(matrix.data) + start + count_bytes;
            bytes[i] = matrix.starts[std::min(row + 1, last_start)] - start - count_bytes;
        }
    }

    Size longest() const { return *std::max_element(bytes, bytes + lanes) / term_bytes; }

    const char* term(Size lane, Size j) const {
        static constexpr char idle_term[term_bytes] = {};
        const auto idle = reinterpret_cast<std::uintptr_t>(idle_term);
        const std::uintptr_t is_real = -std::uintptr_t(j * term_bytes < bytes[lane]);
        return reinterpret_cast<const char*>(idle + ((first[lane] + j * term_bytes - idle) & is_real));
    }

private:
    std::uintptr_t first[lanes];
    Size bytes[lanes];
};

void multiply_rows(const Field& m, const SparseRows& matrix, const Grid& vector, const Grid& out) {
    // Columns were checked, but the bytes are the caller's and may have changed since.
    const auto operand_of = [vector](const char* term) {
        return vector.at(0, std::min(read_u32(term), vector.length - 1));
    };
    for_each_group({nullptr, 1, out.length}, 4 * out.rows, [&](Size, Size index, Size count) {
        for (Size part = 0; part < out.rows; ++part) {
            const RowGroup rows(matrix, index * out.rows + part, out.rows);
            const RowGroup later(matrix, (index + 8) * out.rows + part, out.rows);
            const auto add_term = [&](Wide& wide, Size j) ZKPOLY_INLINE_LAMBDA {
                const char *coefficient[lanes], *operand[lanes];
                for (Size i = 0; i < lanes; ++i) {
                    const char* term = rows.term(i, j);
                    coefficient[i] = term + count_bytes;
                    operand[i] = operand_of(term);
                    __builtin_prefetch(operand_of(later.term(i, j)), 0, 2);
                    __builtin_prefetch(term + 8192, 0, 2);
                }
                accumulate(wide, digits(gather([&](Size i) { return coefficient[i]; })),
                           digits(gather([&](Size i) { return operand[i]; })));
            };
            store(sum_of_products(m, Element{}, 0, rows.longest(), add_term), out.at(part, index),
                  out.stride, count);
        }
    });
}
