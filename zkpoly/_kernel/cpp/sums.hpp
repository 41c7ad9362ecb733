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

void multiply_rows(const Field& m, const SparseRows& matrix, const Grid& vector, const Grid& out) {
    const Size total_rows = out.rows * out.length, band = lanes * out.rows;
    const auto terms_of = [&](Size row) { return matrix.data + matrix.starts[row] + count_bytes; };
    const auto end_of = [&](Size row) { return matrix.data + matrix.starts[row + 1]; };
    // Columns were checked, but the bytes are the caller's and may have changed since.
    const auto operand_of = [&](const char* term) {
        return vector.at(0, std::min(read_u32(term), vector.length - 1));
    };
    const auto prefetch_band = [&](Size first) {
        for (Size row = first; row < std::min(total_rows, first + band); ++row)
            for (const char* term = terms_of(row); term < end_of(row); term += term_bytes) {
                __builtin_prefetch(term + 4096, 0, 2);
                __builtin_prefetch(operand_of(term), 0, 2);
            }
    };
    // A lane takes a row, and idles once that runs out of terms.
    for_each_group({nullptr, 1, out.length}, 4 * out.rows, [&](Size, Size index, Size count) {
        prefetch_band((index + 8) * out.rows);
        for (Size part = 0; part < out.rows; ++part) {
            const char* first[lanes] = {};
            Size terms[lanes] = {};
            for (Size i = 0; i < count; ++i) {
                const Size row = (index + i) * out.rows + part;
                first[i] = terms_of(row);
                terms[i] = (end_of(row) - first[i]) / term_bytes;
            }
            const auto add_term = [&](Wide& wide, Size j) {
                const char *coefficient[lanes], *operand[lanes];
                for (Size i = 0; i < lanes; ++i) {
                    coefficient[i] = operand[i] = zero_address;
                    if (j >= terms[i]) continue;
                    const char* term = first[i] + j * term_bytes;
                    coefficient[i] = term + count_bytes;
                    operand[i] = operand_of(term);
                }
                accumulate(wide, gather(coefficient), gather(operand));
            };
            const Size longest = *std::max_element(terms, terms + lanes);
            store(sum_of_products(m, 0, longest, add_term), out.at(part, index), out.stride, count);
        }
    });
}
