// Runs a straight-line program on each row of some columns, a cache-sized block at a time.
// A register holds a carried value below 8 U.

constexpr Size block_groups = 32 / lanes, block_rows = block_groups * lanes;

void run_block(const Field& m, const Program& program, Element* registers,
               Size first, Size end) {
    const Size groups = std::min(block_groups, groups_of(end - first));
    const Size row_mask = program.out.length - 1;
    for (const Instruction& step : program.instructions) {
        const auto at = [&](Size number, Size group) -> Element& {
            return registers[number * block_groups + group];
        };
        for (Size g = 0; g < groups; ++g) {
            const Size row = first + g * lanes;
            switch (step.code) {
                case Code::load: {
                    const Grid& column = program.columns[step.left];
                    at(step.target, g) = gather([&](Size i) ZKPOLY_INLINE_LAMBDA {
                        const char* address = column.at(0, (row + i + step.right) & row_mask);
                        __builtin_prefetch(address + block_rows * element_bytes, 0, 2);
                        return address;
                    });
                    break;
                }
                case Code::constant:
                    at(step.target, g) = load_everywhere(program.constants.at(0, step.left));
                    break;
                case Code::add:
                    at(step.target, g) = carry(fold_low(m, at(step.left, g) + at(step.right, g)));
                    break;
                case Code::subtract:
                    at(step.target, g) =
                        carry(fold_high(m, at(step.left, g)) - fold_low(m, at(step.right, g)));
                    break;
                case Code::multiply:
                    at(step.target, g) =
                        carry(multiply(m, digits(at(step.left, g)), digits(at(step.right, g))));
                    break;
                case Code::store:
                    store(reduce(m, at(step.left, g)), program.out.at(0, row), program.out.stride,
                          end - row);
                    break;
                case Code::check: {  // spare lanes wrap round to real rows
                    const Element value = reduce(m, at(step.left, g));
                    Word bits{};
                    for (const Word& limb : value.limb) bits |= limb;
                    if (any_at_least(bits, 1))
                        program.nonzero[step.target].store(true, std::memory_order_relaxed);
                }
            }
        }
    }
}

void run_program(const Field& m, const Program& program, Size begin, Size end) {
    const Size blocks = (end - begin + block_rows - 1) / block_rows;
    const Size steps = block_groups * static_cast<Size>(program.instructions.size());
    compute_in_parallel(blocks, steps, [&](Size first_block, Size end_block) {
        Element* registers = scratch(program.registers * block_groups);
        for (Size block = first_block; block < end_block; ++block)
            run_block(m, program, registers, begin + block * block_rows, end);
    });
}
