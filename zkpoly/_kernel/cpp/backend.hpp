// What the bindings ask of a back end. Arguments are checked before they get here.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <memory>
#include <mutex>
#include <numeric>
#include <tuple>
#include <vector>

#ifndef ZKPOLY_INLINE
#define ZKPOLY_INLINE [[gnu::always_inline]] inline
#define ZKPOLY_INLINE_LAMBDA __attribute__((always_inline))
#endif

namespace zkpoly {

using u32 = std::uint32_t;
using u64 = std::uint64_t;
using Size = std::ptrdiff_t;

// An element in memory is its plain residue below p, as little-endian words. It has four of them
// if p is below 2^256, and six if p is below 2^384.
constexpr int fewest_words = 4, most_words = 6;
static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__);

template <int words>
struct PackedOf {
    u64 word[words];
};
using Scalar = PackedOf<most_words>;  // one element of any field, padded with zeros

inline bool is_below(const void* element, const Scalar& bound, Size words) {
    for (Size i = words - 1; i >= 0; --i) {
        u64 word;
        std::memcpy(&word, static_cast<const char*>(element) + 8 * i, 8);
        if (word != bound.word[i]) return word < bound.word[i];
    }
    return false;
}

// A view of `rows` rows of `length` elements. The strides are in bytes. A stride of zero repeats an
// element or a row, and a negative one runs backward.
struct Grid {
    char* data = nullptr;
    Size rows = 0, length = 0, row_stride = 0, stride = 0;

    char* at(Size row, Size index) const { return data + row * row_stride + index * stride; }
    Grid transposed() const { return {data, length, rows, stride, row_stride}; }
};

// The loops compute on limbs of 52 bits: five for four words, and eight for six. loops/element.hpp
// explains that form, and R.
constexpr u64 limb_mask = (u64{1} << 52) - 1;
constexpr int limbs_for(int words) { return 64 * words / 52 + 1; }

// The constants of a prime, in 52-bit limbs. modulus.py computes and explains them.
template <int words, int limbs = limbs_for(words)>
struct ModulusOf {
    // Sixteen multiples of p, stored twice. `by_limb` suits a back end that picks entries by permuting
    // registers. `by_entry` suits one that loads limbs in pairs, so an odd number of them is padded.
    struct NudgeTable {
        u64 by_limb[limbs][16], by_entry[16][limbs + limbs % 2];
    };

    PackedOf<words> packed;
    u64 bits, montgomery, reciprocal, reciprocal_shift;
    u64 p[limbs], two_p[limbs], four_p[limbs], minus_p[limbs], minus_3p[limbs], bias[limbs];
    u64 radix_mod_p[limbs], shifts[limbs][limbs];
    NudgeTable nudge_low, nudge_high;
};

enum class Operation { copy, add, subtract, multiply, scale, add_scaled };

// The tables of a transform of rows * columns points. plans.py computes and explains them.
struct PlanTables {
    Size rows, columns;
    Grid twiddles, shifted, after, twist_starts, twist_steps;
    bool reversed_in, reversed_out;
};

// A transform of one size and direction, with its tables in the form that one back end needs.
class Plan {
public:
    virtual ~Plan() = default;
    // The two passes together transform each row of `in`, padded with zeros, into `out`. If `times`
    // has data, they transform the elementwise product in * times / R instead.
    virtual void first_pass(const Grid& in, const Grid& times, const Grid& out) const = 0;
    virtual void second_pass(const Grid& out) const = 0;
    // Does this plan's second pass, multiplies by `times`, and does the first pass of `next`, all in
    // one visit to memory. `next` must be of the same back end, with rows and columns exchanged.
    virtual void middle_pass(const Grid& times, const Plan& next, const Grid& out) const = 0;
};

// One step of a program over registers. native/instructions.py explains the codes.
enum class Code { load, constant, add, subtract, negate, shrink, scale, products, store, check, sum, sum_product };
struct Instruction {
    Code code;
    Size target, left, right, extra;
};

// A program runs on this many rows at a time, so that its registers stay in the first-level cache.
constexpr Size block_rows = 32;

// A sum of products must be reduced before it reaches R^2, which is this many times U^2.
constexpr Size most_in_a_wide_sum = 256;

struct Program {
    struct Bias {
        u64 limb[limbs_for(most_words)];
    };
    std::vector<Instruction> instructions;
    std::vector<std::pair<Size, Size>> pairs;  // `products` multiplies the two registers of each.
    std::vector<Bias> biases;                  // Adding one keeps a difference positive.
    Size registers = 0, columns = 0, constants = 0, outputs = 0, checks = 0, sums = 0;
};

// The arrays of one run. The rows are cut into segments, and each segment's part of a sum is
// multiplied by that segment's weight before it is added to `sums`.
struct Run {
    std::vector<Grid> columns, outputs;
    Grid constants, weights, sums;
    Size segment_rows;
    std::atomic<bool>* nonzero;  // A check that fails sets its flag, from any thread.
};

// A row of a sparse matrix is a 32-bit count and then that many terms. A term is a 32-bit column
// number and then an element.
constexpr Size count_bytes = 4, column_bytes = 4;
struct SparseRows {
    const char* data;
    const Size* starts;  // Row i is the bytes from starts[i * step] to starts[i * step + 1].
    Size count, step;
};

inline Size read_u32(const char* data) {
    u32 value;
    std::memcpy(&value, data, sizeof value);
    return value;
}

// Sums of points, as interface.py describes them. A point is a row of a grid, with no gaps in it.
struct PointSums {
    struct Sum {
        Size start, length, row_of_out;
    };
    Grid points, out;
    const u32* terms;
    Size doublings, count = 0;
    // The `count` sums that have terms, longest first, and then `padding` or more that have none.
    std::vector<Sum> sums{};
    static constexpr Size padding = 32;
};

// The loops for one prime, on one set of instructions.
class Backend {
public:
    virtual ~Backend() = default;
    // All grids have one shape. `out` may be an operand, but must not overlap one otherwise.
    virtual void elementwise(Operation, const Grid& a, const Grid& b, const Scalar& scalar,
                             const Grid& out) const = 0;
    // Fills `out` with the coefficients of a * b from degree `start` on, by the schoolbook method.
    virtual void convolve(const Grid& a, const Grid& b, Size start, const Grid& out) const = 0;
    // Divides from the low end. Let q be the first `count` terms of the series f / g. Then f - q g
    // starts with `count` zeros, and `out` gets f - q g with q in place of those zeros. Terms that f
    // lacks count as zero. `reciprocal` is 1 / g[0], and `out` must overlap nothing.
    virtual void eliminate(const Grid& f, const Grid& g, const Scalar& reciprocal, Size count,
                           const Grid& out) const = 0;
    virtual std::unique_ptr<Plan> plan(const PlanTables&) const = 0;
    virtual void run(const Program&, const Run&, Size begin, Size end) const = 0;
    // out[i][j] is row j * out.rows + i of the matrix times the vector.
    virtual void sparse_product(const SparseRows&, const Grid& vector, const Grid& out) const = 0;
    // Computes the vector times the matrix in parts. One thread fills each row of `out`, and the
    // caller adds those rows up.
    virtual void transposed_product(const SparseRows&, const Grid& vector, const Grid& out) const = 0;
    virtual void sum_points(const PointSums&) const = 0;
    // Does `count` multiplications in cache, so that benchmarks can time one.
    virtual Scalar multiply_in_cache(Size count) const = 0;
};

// A back end has an entry for each size of element that it has loops for.
struct BackendEntry {
    const char *name, *needs;
    Size words;
    // `constants` must be a ModulusOf<words>. A processor that lacks what `needs` names gets a null `make`.
    Backend* (*make)(const u64* constants);
};
std::vector<BackendEntry>& backends();

}  // namespace zkpoly
