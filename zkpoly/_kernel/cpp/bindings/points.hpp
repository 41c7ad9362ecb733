// The terms of sums of points: checking those that Python hands in, and sorting digits into them.
// interface.py says what `sum_points` and `sort_digits` compute.
#pragma once

#include "../runtime/threads.hpp"
#include "arrays.hpp"
#include "gil.hpp"

namespace zkpoly {

using Terms = py::array_t<u32, py::array::c_style>;
using Sizes = py::array_t<Size, py::array::c_style>;

// It also writes infinity for the sums that have no terms. The loops check each term's index.
inline PointSums checked_sums(const Layout& layout, const py::array& points, const Terms& terms, const Sizes& starts,
                              const Sizes& lengths, Size doublings, const py::array& out) {
    const Size count = starts.size(), *start = starts.data(), *length = lengths.data(), term_count = terms.size();
    const Grid from = layout.grid_of(points), to = layout.grid_of(layout.output(out, true, count, from.length));
    require((from.length == 2 || from.length == 4) && from.rows > 0 && from.stride == layout.element_bytes() &&
                to.stride == from.stride, "expected points whose coordinates are adjacent");
    require(lengths.size() == count && 0 <= doublings && doublings <= 64, "the sums are impossible");
    Size longest = 0;
    for (Size i = 0; i < count; ++i) {
        require(0 <= start[i] && 0 <= length[i] && length[i] <= term_count - start[i], "a sum has too few terms");
        longest = std::max(longest, length[i]);
    }
    std::vector<Size> place(longest + 2);  // A counting sort: sums of length l go from place[longest - l] on.
    for (Size i = 0; i < count; ++i) ++place[longest - length[i] + 1];
    std::partial_sum(place.begin(), place.end(), place.begin());
    PointSums job{from, to, terms.data(), doublings, place[longest]};
    job.sums.resize(count + PointSums::padding);
    for (Size i = 0; i < count; ++i) {
        job.sums[place[longest - length[i]]++] = {start[i], length[i], i};
        if (length[i] == 0) std::memset(to.at(i, 0), 0, to.length * to.stride);
    }
    return job;
}

inline py::tuple sort_digits(const py::array& scalars, const Terms& members, Size width, Size windows) {
    const Grid numbers = Layout{fewest_words}.row_of(scalars);
    const Size count = numbers.length;
    require(members.size() == count && count >> 31 == 0, "expected a term for each scalar");
    require(0 < width && width <= 24 && 0 < windows && windows <= 256 / width + 1, "the windows are impossible");
    const Size buckets = Size{1} << (width - 1);
    Terms all_terms(windows * count);
    Sizes all_starts(windows * buckets), all_lengths(windows * buckets);
    u32* const terms = all_terms.mutable_data();
    Size *const starts = all_starts.mutable_data(), *const lengths = all_lengths.mutable_data();
    const u32* const member = members.data();
    const auto sort_windows = [=](Size window, Size end) {
        std::vector<u32> digits(count), place;  // A digit is kept as twice its size, plus 1 if it is negative.
        for (; window < end; ++window) {
            const Size bit = std::max<Size>(window * width - 1, 0), byte = std::min<Size>(bit / 8, 24);
            place.assign(buckets + 2, 0);
            for (Size i = 0; i < count; ++i) {
                u64 word;
                std::memcpy(&word, numbers.at(0, i) + byte, sizeof word);
                const u32 bits = (word >> (bit - 8 * byte) << (window == 0)) & (4 * buckets - 1), negative = bits >> width;
                const u32 size = (((bits ^ -negative) & (2 * buckets - 1)) + 1) / 2;
                digits[i] = 2 * size + negative;
                ++place[size + 1];
            }
            for (Size size = 1; size <= buckets; ++size) {
                starts[window * buckets + size - 1] = window * count + (place[size] += place[size - 1]);
                lengths[window * buckets + size - 1] = place[size + 1];
            }
            for (Size i = 0; i < count; ++i) terms[window * count + place[digits[i] / 2]++] = member[i] ^ (digits[i] & 1);
        }
    };
    without_gil(windows * count, [&] { parallel_for(windows, (count + buckets) / 16, sort_windows); });
    return py::make_tuple(all_terms, all_starts, all_lengths);
}

}  // namespace zkpoly
