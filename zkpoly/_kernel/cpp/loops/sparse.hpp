// The products of a sparse matrix and a vector.

// Rows of a sparse matrix, one in each lane. A lane that has run out of terms gets `idle_term`, which
// is zero. The lengths of rows are unpredictable, so a mask makes that choice and not a branch.
class RowGroup {
public:
    RowGroup(const SparseRows& matrix, Size first_row, Size row_step) {
        for (Size i = 0; i < lanes; ++i) {
            const Size row = first_row + i * row_step;
            const Size* start = matrix.starts + std::min(row, matrix.count - 1) * matrix.step;
            first[i] = reinterpret_cast<std::uintptr_t>(matrix.data) + start[0] + count_bytes;
            bytes[i] = row < matrix.count ? start[1] - start[0] - count_bytes : 0;
        }
    }

    // The number of terms in the longest row.
    Size longest() const { return *std::max_element(bytes, bytes + lanes) / term_bytes; }

    // The address of term j of a lane's row.
    const char* term(Size lane, Size j) const {
        static constexpr char idle_term[term_bytes] = {};
        const auto idle = reinterpret_cast<std::uintptr_t>(idle_term);
        const std::uintptr_t is_real = -std::uintptr_t(j * term_bytes < bytes[lane]);  // all ones or zero
        return reinterpret_cast<const char*>(idle + ((first[lane] + j * term_bytes - idle) & is_real));
    }

private:
    std::uintptr_t first[lanes];
    Size bytes[lanes];
};

// Computes the matrix times the vector, as Backend::sparse_product describes.
void multiply_rows(const Field& m, const SparseRows& matrix, const Grid& vector, const Grid& out) {
    // The vector's elements for later rows, and the matrix's own bytes, are prefetched this far ahead.
    static constexpr Size rows_ahead = 8, bytes_ahead = 8192;
    // The column numbers were checked, but the bytes are the caller's and may have changed since.
    const auto operand_of = [vector](const char* term) {
        return vector.at(0, std::min(read_u32(term), vector.length - 1));
    };
    for_each_group({nullptr, 1, out.length}, 4 * out.rows, [&](Size, Size index, Size count) {
        for (Size part = 0; part < out.rows; ++part) {
            const RowGroup rows(matrix, index * out.rows + part, out.rows);
            const RowGroup later(matrix, (index + rows_ahead) * out.rows + part, out.rows);
            const auto add_term = [&](Wide& wide, Size j) ZKPOLY_INLINE_LAMBDA {
                const char *coefficient[lanes], *operand[lanes];
                for (Size i = 0; i < lanes; ++i) {
                    const char* term = rows.term(i, j);
                    coefficient[i] = term + column_bytes;
                    operand[i] = operand_of(term);
                    __builtin_prefetch(operand_of(later.term(i, j)), 0, 2);
                    __builtin_prefetch(term + bytes_ahead, 0, 2);
                }
                accumulate(wide, digits(gather([&](Size i) { return coefficient[i]; })),
                           digits(gather([&](Size i) { return operand[i]; })));
            };
            store(sum_of_products(m, Element{}, 0, rows.longest(), add_term), out.at(part, index),
                  out.stride, count);
        }
    });
}

// Adds vector[row] times each row in [begin, end) to `sums`. Two lanes may hold terms of the same
// column, so the lanes only multiply, and the products are added one by one. Terms wait in a queue
// until there is a batch of them, which gives the time to prefetch the sums that they go to.
void add_rows(const Field& m, const SparseRows matrix, const Grid vector, Size begin, Size end,
              const Grid sums) {
    constexpr Size batch = 64, rows_ahead = 24;
    const char *terms[batch], *weights[batch];
    char* targets[batch];
    Packed products[batch];
    Size queued = 0;
    const auto flush = [&] {
        for (Size i = 0; i < queued; i += lanes) {
            const auto from = [&](const char* const* list) ZKPOLY_INLINE_LAMBDA {
                return digits(gather([&](Size lane) { return list[std::min(i + lane, queued - 1)]; }));
            };
            store(reduce(m, multiply(m, from(terms), from(weights))),
                  reinterpret_cast<char*>(products + i), element_bytes, lanes);
        }
        for (Size i = 0; i < queued; ++i) add_in_place(m.packed, targets[i], products[i]);
        queued = 0;
    };
    for (Size row = begin; row < end; ++row) {
        const Size* start = matrix.starts + row * matrix.step;
        const char* later = matrix.data + matrix.starts[std::min(row + rows_ahead, end - 1) * matrix.step];
        __builtin_prefetch(later);
        __builtin_prefetch(later + cache_line);
        __builtin_prefetch(later + 2 * cache_line);
        for (Size at = start[0] + count_bytes; at < start[1]; at += term_bytes) {
            terms[queued] = matrix.data + at + column_bytes;
            weights[queued] = vector.at(0, row);
            targets[queued] = sums.at(0, std::min(read_u32(matrix.data + at), sums.length - 1));
            __builtin_prefetch(targets[queued]);
            if (++queued == batch) flush();
        }
    }
    flush();
}

// Computes the vector times the matrix in parts, as Backend::transposed_product describes.
void multiply_columns(const Field& m, const SparseRows& matrix, const Grid& vector, const Grid& out) {
    compute_in_parallel(out.rows, steps_per_task, [&](Size begin, Size end) {
        for (Size part = begin; part < end; ++part) {
            const Grid sums{out.at(part, 0), 1, out.length, 0, out.stride};
            copy_elements(zero_address, 0, sums.data, sums.stride, sums.length);
            add_rows(m, matrix, vector, matrix.count * part / out.rows,
                     matrix.count * (part + 1) / out.rows, sums);
        }
    });
}
