// The products of a sparse matrix and a vector.

// Rows of a sparse matrix, one in each lane. A lane that has run out of terms gets `idle_term`.
// Rows differ in length at random, so no branch depends on one.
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

// Adds vector[row] times each row in [begin, end) to `sums`. Two lanes may meet in one column, so
// the lanes only multiply. A batch of terms is queued first, while their columns are fetched.
void add_rows(const Field& m, const SparseRows matrix, const Grid vector, Size begin, Size end,
              const Grid sums) {
    constexpr Size batch = 64;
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
        const char* later = matrix.data + matrix.starts[std::min(row + 24, end - 1) * matrix.step];
        __builtin_prefetch(later), __builtin_prefetch(later + 64), __builtin_prefetch(later + 128);
        for (Size at = start[0] + count_bytes; at < start[1]; at += term_bytes) {
            terms[queued] = matrix.data + at + count_bytes;
            weights[queued] = vector.at(0, row);
            targets[queued] = sums.at(0, std::min(read_u32(matrix.data + at), sums.length - 1));
            __builtin_prefetch(targets[queued]);
            if (++queued == batch) flush();
        }
    }
    flush();
}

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
