// Sums of products: schoolbook multiplication and the sparse matrix product.

// The sum over [begin, end) of the products that add_term(wide, i) accumulates, each of two
// values below p. Out: carried, below p.
template <class AddTerm>
ZKPOLY_INLINE Element sum_of_products(const Field& m, Size begin, Size end,
                                      const AddTerm& add_term) {
    constexpr Size terms_per_reduction = 32;  // their sum over R is below 2 p, so 3 p reduced
    Element total{};
    for (Size i = begin; i < end;) {
        Wide wide{};
        for (const Size stop = std::min(end, i + terms_per_reduction); i < stop; ++i)
            add_term(wide, i);
        total = carry(fold_low(m, total) + montgomery_reduce(m, wide));
    }
    return reduce(m, times(m, total, m.radix));
}

void schoolbook(const Field& m, const Grid& a, const Grid& b, Size start, const Grid& out) {
    for_each_group(out, std::min(a.length, b.length), [&](Size, Size index, Size count) {
        const Size degree = start + index;
        const auto add_term = [&](Wide& wide, Size j) {
            const Size first = degree - j;
            const char* address[lanes];
            if (first >= 0 && first + lanes <= a.length)
                for (Size i = 0; i < lanes; ++i) address[i] = a.at(0, first + i);
            else
                for (Size i = 0; i < lanes; ++i)
                    address[i] = first + i >= 0 && first + i < a.length ? a.at(0, first + i)
                                                                        : zero_address;
            accumulate(wide, gather(address), load_everywhere(b.at(0, j)));
        };
        const Size begin = std::max<Size>(0, degree - a.length + 1);
        const Size end = std::min(b.length, degree + count);
        store(sum_of_products(m, begin, end, add_term), out.at(0, index), out.stride, count);
    });
}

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
            const auto add_term = [&](Wide& wide, Size j) {
                const char *coefficient[lanes], *operand[lanes];
                for (Size i = 0; i < lanes; ++i) {
                    const char* term = rows.term(i, j);
                    coefficient[i] = term + count_bytes;
                    operand[i] = operand_of(term);
                    __builtin_prefetch(operand_of(later.term(i, j)), 0, 2);
                    __builtin_prefetch(term + 8192, 0, 2);
                }
                accumulate(wide, gather(coefficient), gather(operand));
            };
            store(sum_of_products(m, 0, rows.longest(), add_term), out.at(part, index), out.stride,
                  count);
        }
    });
}
