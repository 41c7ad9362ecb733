// Checking a program once, so that each run need only check the sizes of its arrays.
#pragma once

#include <array>
#include <iterator>

#include "arrays.hpp"

namespace zkpoly {

// The program's counts follow from the largest numbers that its instructions name.
inline Program checked_program(const std::vector<std::array<Size, 5>>& instructions,
                               const std::vector<std::pair<Size, Size>>& pairs,
                               const std::vector<std::vector<u64>>& biases) {
    Program program;
    program.pairs = pairs;
    for (const auto& bias : biases) {
        auto& limb = program.biases.emplace_back().limb;
        require(bias.size() <= std::size(limb), "a bias has too many limbs");
        std::copy(bias.begin(), bias.end(), limb);
    }
    const auto within = [](Size number, Size count) {
        require(0 <= number && number < count, "an operand is out of range");
    };
    const auto count_in = [&](Size& count, Size number) {
        within(number, Size{1} << 28);
        count = std::max(count, number + 1);
    };
    for (const auto& [a, b] : pairs) {
        count_in(program.registers, a);
        count_in(program.registers, b);
    }
    for (const auto& [number, target, left, right, extra] : instructions) {
        require(0 <= number && number <= Size(Code::sum_product), "an instruction is unknown");
        const Code code = Code(number);
        count_in(code == Code::store   ? program.outputs
                 : code == Code::check ? program.checks
                 : code >= Code::sum   ? program.sums
                                       : program.registers,
                 target);
        if (code == Code::load) {
            count_in(program.columns, left);
            within(right, most_elements);
        } else if (code == Code::products) {
            within(left, pairs.size());
            within(right, pairs.size() + 1);
        } else {
            count_in(code == Code::constant ? program.constants : program.registers, left);
            count_in(code == Code::scale ? program.constants : program.registers, right);
        }
        const bool has_bias = code == Code::add || code == Code::subtract || code == Code::negate;
        within(extra, has_bias ? biases.size() : most_in_a_wide_sum + 1);
        program.instructions.push_back({code, target, left, right, extra});
    }
    return program;
}

}  // namespace zkpoly
