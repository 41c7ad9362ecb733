// A plan as Python holds it.
#pragma once

#include "arrays.hpp"
#include "gil.hpp"

namespace zkpoly {

// Each side of a transform in two passes must fill the lanes of the widest back end.
constexpr Size most_lanes = 8;

// Runs the passes in turn. If the transform is long, it looks for Ctrl-C before each pass.
template <class... Pass>
void run_passes(const Grid& target, const Pass&... pass) {
    const Size elements = target.rows * target.length;
    constexpr Size longest_uninterrupted = Size{1} << 20;
    if (elements <= longest_uninterrupted) return without_gil(elements, [&] { (pass(), ...); });
    const auto check_and_run = [elements](const auto& one_pass) {
        if (PyErr_CheckSignals() != 0) throw py::error_already_set();
        without_gil(elements, one_pass);
    };
    (check_and_run(pass), ...);
}

struct Transform : Layout {
    std::unique_ptr<Plan> plan;
    const BackendEntry* backend;
    Size rows, columns;
    bool reversed_in, reversed_out;

    py::array run(const py::array& values, const Out& times, const Out& out) const {
        require(!times || grid_of(values).length == rows * columns, "the input does not fit the transform");
        const auto [in, factor, result] = operands(values, times, out);
        const Grid target = grid_of(result);
        run_passes(
            target, [&, &in = in, &factor = factor] { plan->first_pass(in, factor, target); },
            [&] { plan->second_pass(target); });
        return result;
    }

    // Computes next.run(run(values), times, out) in three passes, with no array in between.
    py::array run_and_back(const py::array& values, const py::array& times, const Transform& next,
                           const Out& out) const {
        require(next.backend == backend && next.rows == columns && next.columns == rows &&
                    reversed_out && next.reversed_in && !next.reversed_out &&
                    rows >= most_lanes && columns >= most_lanes,
                "the transforms do not join");
        const auto [in, factor, result] = operands(values, times, out);
        const Grid target = grid_of(result);
        run_passes(
            target, [&, &in = in] { plan->first_pass(in, {}, target); },
            [&, &factor = factor] { plan->middle_pass(factor, *next.plan, target); },
            [&] { next.plan->second_pass(target); });
        return result;
    }

    // Checks the arguments, and returns the input, its multiplier and the array for the result.
    std::tuple<Grid, Grid, py::array> operands(const py::array& values, const Out& times,
                                               const Out& out) const {
        const Size size = rows * columns;
        Grid in = grid_of(values), factor;
        require(in.length == size || (in.length < size && !reversed_in),
                "the input does not fit the transform");
        if (times) {
            factor = grid_of(*times);
            const Size batch = in.rows == 1 ? factor.rows : in.rows;
            in = stretched(in, batch, in.length);
            factor = stretched(factor, batch, size);
        }
        const bool batched = values.ndim() == 3 || (times && times->ndim() == 3);
        return {in, factor, output(out, batched, in.rows, size)};
    }
};

}  // namespace zkpoly
