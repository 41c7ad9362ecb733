// Runs a straight-line program on each row of some columns, a cache-sized block at a time.
//
// Nothing here reduces a value unless an instruction says so. native/assembler.py knows the range of
// every register, and sees to it that each holds a value in [0, R), with limbs within 2^62 of zero.

constexpr Size block_groups = block_rows / lanes;

// Fills a register with `count` rows of a column from `row` on, cyclically. It takes at most `block_rows`.
[[gnu::noinline]] void load_rows(const Grid column, Size row, Size count, Element* __restrict target) {
    if (row >= column.length) row %= column.length;
    if (count >= block_rows && row + block_rows <= column.length) {
        const char* first = column.at(0, row);
        for (Size g = 0; g < block_groups; ++g, first += lanes * column.stride) {
            for (Size i = 0; i < lanes; i += elements_per_line)
                __builtin_prefetch(first + (2 * block_rows + i) * column.stride, 0, 2);
            target[g] = load(first, column.stride, lanes);
        }
        return;
    }
    // Lanes past `count` repeat the last row that was asked for. The next rows, which may wrap round to
    // row 0, can belong to another thread that is storing over them.
    const auto address = [&](Size i) { return column.at(0, (row + std::min(i, count - 1)) % column.length); };
    for (Size start = 0; start < std::min(count, block_rows); start += lanes)
        *target++ = gather([&](Size lane) { return address(start + lane); });
}

// Sets the lanes from `count` on to zero. The value must be carried.
ZKPOLY_INLINE Element first_lanes(Element value, Size count) {
    if (count >= lanes) return value;
    constexpr Packed full_limb{{limb_mask}};
    const Word mask = load(reinterpret_cast<const char*>(&full_limb), 0, count).limb[0];
    for (Word& limb : value.limb) limb &= mask;
    return value;
}

// Takes any value in [0, R) to one below 1.5 U + p, with no limb above 2^53.
ZKPOLY_INLINE Element shrink(const Field& m, const Element& value) { return nudge_low(m, carry(value)); }

// Sets a register to a sum of products of registers. It splits `residue` into two loops: each has
// a short enough chain of dependent instructions that the processor overlaps several groups.
[[gnu::noinline]] void sum_products(const Field& m, const std::pair<Size, Size>* pairs, Size count,
                                    const Element* registers, Size groups, Element* target) {
    Element highs[block_groups];
    for (Size g = 0; g < groups; ++g) {
        const auto operand = [&](Size number) ZKPOLY_INLINE_LAMBDA { return carried_digits(registers[number * block_groups + g]); };
        Wide wide{};
        for (Size i = 0; i < count; ++i) accumulate(wide, operand(pairs[i].first), operand(pairs[i].second));
        split(wide, target[g], highs[g]);
    }
    for (Size g = 0; g < groups; ++g) target[g] = nudge_low(m, target[g]) + times(m, digits(highs[g]), m.radix);
}

// One of the program's sums, as far as one thread has got. Each lane has a sum of its own.
struct RunningSum {
    Wide products{};  // Reducing them costs a product, so it waits until no more fit.
    Size used = 0;    // They are below this many times U^2.
    Element segment;  // The current segment's sum is this plus `products`.
    Element total;    // A segment joins it at its end, times its weight.

    // GCC would compile an implicit constructor without the back end's instructions.
    RunningSum() {}

    [[gnu::noinline]] void reduce_products(const Field& m) {
        segment = shrink(m, segment + residue(m, products));
        products = Wide{};
        used = 0;
    }

    // Adds the products of the first `count` rows of two registers. Each is below `size` times U^2.
    [[gnu::noinline]] void add_products(const Field& m, const Element* a, const Element* b, Size count, Size size) {
        for (count = std::min(count, block_rows); count > 0;) {
            if (used + size > most_in_a_wide_sum) reduce_products(m);
            Wide wide = products;  // This copy can stay in the processor's registers.
            for (; count > 0 && used + size <= most_in_a_wide_sum; count -= lanes, used += size)
                accumulate(wide, digits(first_lanes(carry(*a++), count)), carried_digits(*b++));
            products = wide;
        }
    }

    void end_segment(const Field& m, const Element& weight) {
        reduce_products(m);
        total = shrink(m, total + multiply(m, carried_digits(segment), digits(weight)));
        segment = Element{};
    }
};

// Runs the program on the rows from `first` on, up to `end` or the end of the block.
void run_block(const Field& m, const Program& program, const Run& run, const Factor* factors,
               Element* registers, RunningSum* sums, Size first, Size end) {
    const Size groups = std::min(block_groups, groups_of(end - first));
    const auto at = [&](Size number, Size group) -> Element& { return registers[number * block_groups + group]; };
    const auto count = [&](Size group) { return end - first - group * lanes; };
    for (const Instruction step : program.instructions) {
        const auto set = [&](const auto& formula) ZKPOLY_INLINE_LAMBDA {
            for (Size g = 0; g < groups; ++g) at(step.target, g) = formula(g);
        };
        const auto left = [&](Size g) ZKPOLY_INLINE_LAMBDA { return at(step.left, g); };
        const auto right = [&](Size g) ZKPOLY_INLINE_LAMBDA { return at(step.right, g); };
        switch (step.code) {
            case Code::load:
                load_rows(run.columns[step.left], first + step.right, count(0), &at(step.target, 0));
                break;
            case Code::constant: {
                const Element value = load_everywhere(run.constants.at(0, step.left));
                set([&](Size) ZKPOLY_INLINE_LAMBDA { return value; });
                break;
            }
            case Code::add: {
                const Element bias = broadcast(program.biases[step.extra].limb);
                set([&](Size g) ZKPOLY_INLINE_LAMBDA { return left(g) + bias + right(g); });
                break;
            }
            case Code::subtract: {
                const Element bias = broadcast(program.biases[step.extra].limb);
                set([&](Size g) ZKPOLY_INLINE_LAMBDA { return left(g) + bias - right(g); });
                break;
            }
            case Code::negate: {
                const Element bias = broadcast(program.biases[step.extra].limb);
                set([&](Size g) ZKPOLY_INLINE_LAMBDA { return bias - left(g); });
                break;
            }
            case Code::shrink:
                set([&](Size g) ZKPOLY_INLINE_LAMBDA { return shrink(m, left(g)); });
                break;
            case Code::scale:
                set([&](Size g) ZKPOLY_INLINE_LAMBDA { return times(m, carried_digits(left(g)), factors[step.right]); });
                break;
            case Code::products:
                sum_products(m, program.pairs.data() + step.left, step.right - step.left, registers, groups, &at(step.target, 0));
                break;
            case Code::store: {
                const Grid output = run.outputs[step.target];
                for (Size g = 0; g < groups; ++g)
                    store(reduce(m, carry(left(g))), output.at(0, first + g * lanes), output.stride, count(g));
                break;
            }
            case Code::check:
                for (Size g = 0; g < groups; ++g) {
                    const Element value = first_lanes(reduce(m, carry(left(g))), count(g));
                    Word bits{};
                    for (const Word& limb : value.limb) bits |= limb;
                    if (any_at_least(bits, 1)) run.nonzero[step.target].store(true, std::memory_order_relaxed);
                }
                break;
            case Code::sum: {
                Element& segment = sums[step.target].segment;
                for (Size g = 0; g < groups; ++g) segment = shrink(m, segment + first_lanes(carry(left(g)), count(g)));
                break;
            }
            case Code::sum_product:
                sums[step.target].add_products(m, &at(step.left, 0), &at(step.right, 0), count(0), step.extra);
        }
    }
}

void run_program(const Field& m, const Program& program, const Run& run, Size begin, Size end) {
    const Size blocks = (end - begin + block_rows - 1) / block_rows;
    const Size steps = block_groups * static_cast<Size>(program.instructions.size());
    std::vector<Factor> factors;
    compute([&] { factors = prepare_all(m, run.constants); });
    std::mutex sums_mutex;
    compute_in_parallel(blocks, steps, [&](Size first_block, Size end_block) {
        Element* const registers = scratch(program.registers * block_groups);
        const std::unique_ptr<RunningSum[]> sums(new RunningSum[program.sums]);
        const Size stop = std::min(end, begin + end_block * block_rows);
        for (Size row = begin + first_block * block_rows; row < stop;) {
            const Size segment = row / run.segment_rows;
            const Size segment_end = std::min(stop, (segment + 1) * run.segment_rows);
            for (; row < segment_end; row = std::min(row + block_rows, segment_end))
                run_block(m, program, run, factors.data(), registers, sums.get(), row, segment_end);
            const Element weight = load_everywhere(run.weights.at(0, segment));
            for (Size i = 0; i < program.sums; ++i) sums[i].end_segment(m, weight);
        }
        const std::lock_guard lock(sums_mutex);
        for (Size i = 0; i < program.sums; ++i) {
            Packed parts[lanes];
            store(reduce(m, sums[i].total), reinterpret_cast<char*>(parts), element_bytes, lanes);
            for (const Packed& part : parts) add_in_place(m.packed, run.sums.at(0, i), part);
        }
    });
}
