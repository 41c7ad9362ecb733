// Runs a straight-line program on each row of some columns, a cache-sized block at a time.
// A register holds a carried value below 8 U.

constexpr Size block_groups = 32 / lanes, block_rows = block_groups * lanes;

// The rows of a column from `row` on, cyclically. Only the first `count` lanes are used.
ZKPOLY_INLINE Element load_rows(const Grid& column, Size row, Size count) {
    if (row >= column.length) row -= column.length;
    if (row + lanes <= column.length && count >= lanes) {
        const char* first = column.at(0, row);
        for (Size i = 0; i < lanes; i += 2)
            __builtin_prefetch(first + (2 * block_rows + i) * column.stride, 0, 2);
        return load(first, column.stride, lanes);
    }
    return gather([&](Size i) { return i < count ? column.at(0, (row + i) % column.length) : zero_address; });
}

// With zeros from lane `count` on.
ZKPOLY_INLINE Element first_lanes(Element value, Size count) {
    if (count >= lanes) return value;
    constexpr Packed all_ones{{~u64{0}, ~u64{0}, ~u64{0}, ~u64{0}}};
    const Word mask = load(reinterpret_cast<const char*>(&all_ones), 0, count).limb[0];
    for (Word& limb : value.limb) limb &= mask;
    return value;
}

// `sums` has a running total of each result, in each lane.
void run_block(const Field& m, const Program& program, const Factor* factors, Element* registers,
               Element* sums, Size first, Size end) {
    const Size groups = std::min(block_groups, groups_of(end - first));
    for (const Instruction step : program.instructions) {
        const auto at = [&](Size number, Size group) -> Element& {
            return registers[number * block_groups + group];
        };
        const auto count = [&](Size group) { return end - first - group * lanes; };
        const auto set = [&](const auto& formula) ZKPOLY_INLINE_LAMBDA {
            for (Size g = 0; g < groups; ++g) at(step.target, g) = formula(g);
        };
        const auto left = [&](Size g) ZKPOLY_INLINE_LAMBDA { return at(step.left, g); };
        const auto right = [&](Size g) ZKPOLY_INLINE_LAMBDA { return at(step.right, g); };
        switch (step.code) {
            case Code::load: {
                const Grid column = program.columns[step.left];
                set([&](Size g) ZKPOLY_INLINE_LAMBDA {
                    return load_rows(column, first + g * lanes + step.right, count(g));
                });
                break;
            }
            case Code::constant: {
                const Element value = load_everywhere(program.constants.at(0, step.left));
                set([&](Size) ZKPOLY_INLINE_LAMBDA { return value; });
                break;
            }
            case Code::add:
                set([&](Size g) ZKPOLY_INLINE_LAMBDA { return carry(fold_low(m, left(g) + right(g))); });
                break;
            case Code::subtract:
                set([&](Size g) ZKPOLY_INLINE_LAMBDA {
                    return carry(fold_high(m, left(g)) - fold_low(m, right(g)));
                });
                break;
            case Code::multiply:
                set([&](Size g) ZKPOLY_INLINE_LAMBDA {
                    return carry(multiply(m, digits(left(g)), digits(right(g))));
                });
                break;
            case Code::scale:
                set([&](Size g) ZKPOLY_INLINE_LAMBDA {
                    return carry(times(m, digits(left(g)), factors[step.right]));
                });
                break;
            case Code::store:
                for (Size g = 0; g < groups; ++g)
                    store(reduce(m, left(g)), program.out.at(step.target, first + g * lanes),
                          program.out.stride, count(g));
                break;
            case Code::check:
                for (Size g = 0; g < groups; ++g) {
                    const Element value = first_lanes(reduce(m, left(g)), count(g));
                    Word bits{};
                    for (const Word& limb : value.limb) bits |= limb;
                    if (any_at_least(bits, 1))
                        program.nonzero[step.target].store(true, std::memory_order_relaxed);
                }
                break;
            case Code::sum:
                for (Size g = 0; g < groups; ++g)
                    sums[step.target] =
                        carry(fold_low(m, sums[step.target] + first_lanes(left(g), count(g))));
                break;
            case Code::sum_products:
                // Folded operands are below 2.5 U, so eight products are within reach of `residue`.
                for (Size g = 0; g < groups;) {
                    Wide wide{};
                    for (const Size stop = std::min(groups, g + 8); g < stop; ++g)
                        accumulate(wide, digits(first_lanes(carry(fold_low(m, left(g))), count(g))),
                                   carried_digits(fold_low(m, right(g))));
                    sums[step.target] = carry(fold_low(m, sums[step.target] + residue(m, wide)));
                }
        }
    }
}

void run_program(const Field& m, const Program& program, Size begin, Size end) {
    const Size blocks = (end - begin + block_rows - 1) / block_rows;
    const Size steps = block_groups * static_cast<Size>(program.instructions.size());
    std::vector<Factor> factors;
    compute([&] { factors = prepare_all(m, program.constants); });
    std::mutex sums_mutex;
    compute_in_parallel(blocks, steps, [&](Size first_block, Size end_block) {
        Element* const sums = scratch(program.sums.length + program.registers * block_groups);
        for (Size i = 0; i < program.sums.length; ++i) sums[i] = Element{};
        for (Size block = first_block; block < end_block; ++block)
            run_block(m, program, factors.data(), sums + program.sums.length, sums,
                      begin + block * block_rows, end);
        const std::lock_guard lock(sums_mutex);
        for (Size i = 0; i < program.sums.length; ++i) {
            Packed parts[lanes];
            store(reduce(m, sums[i]), reinterpret_cast<char*>(parts), element_bytes, lanes);
            for (const Packed& part : parts) add_in_place(m.packed, program.sums.at(0, i), part);
        }
    });
}
