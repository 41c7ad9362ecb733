// NumPy arrays of elements: making them, and checking those that Python hands in.
#pragma once

#include <pybind11/numpy.h>

#include <optional>

#include "../runtime/memory.hpp"

namespace zkpoly {

namespace py = pybind11;

using Out = std::optional<py::array>;  // the caller's array for a result, if it has one

inline void require(bool condition, const char* message) {
    if (!condition) throw py::value_error(message);
}

// No machine holds more elements than this. The limit keeps arithmetic on sizes from overflowing.
constexpr Size most_elements = Size{1} << 44;

// Repeats an axis of length 1, as NumPy does.
inline Grid stretched(Grid grid, Size rows, Size length) {
    if (grid.rows == 1) {
        grid.rows = rows;
        grid.row_stride = 0;
    }
    if (grid.length == 1) {
        grid.length = length;
        grid.stride = 0;
    }
    require(grid.rows == rows && grid.length == length, "the operands differ in shape");
    return grid;
}

// The arrays whose elements have one number of words.
struct Layout {
    Size words;

    Size element_bytes() const { return 8 * words; }

    // Views a uint64 array of shape (length, words) or (rows, length, words) as a grid, or refuses it.
    Grid grid_of(const py::array& array) const {
        const Size axes = array.ndim();
        require(py::array_t<u64, 0>::check_(array) && (axes == 2 || axes == 3) &&
                    array.shape(axes - 1) == words && (array.strides(axes - 1) == 8 || array.size() == 0),
                "expected a uint64 array whose last axis is the adjacent words of an element");
        const Grid grid{static_cast<char*>(const_cast<void*>(array.data())),
                        axes == 3 ? array.shape(0) : 1, array.shape(axes - 2),
                        axes == 3 ? array.strides(0) : 0, array.strides(axes - 2)};
        if (std::max({grid.rows, grid.length, array.size() / words}) > most_elements) throw std::bad_alloc();
        return grid;
    }

    Grid row_of(const py::array& array) const {
        require(array.ndim() == 2, "expected one row of elements");
        return grid_of(array);
    }

    // Makes an uninitialized array, which has an axis for the rows only if it is `batched`. A large one
    // borrows a block from the cache, and gives it back when NumPy frees the array.
    py::array new_array(bool batched, Size rows, Size length) const {
        require(rows >= 0 && length >= 0, "a size is negative");
        if (rows > most_elements || length > most_elements / std::max<Size>(rows, 1))
            throw std::bad_alloc();
        std::vector<Size> shape{rows, length, words};
        if (!batched) shape.erase(shape.begin());
        const Size bytes = rows * length * element_bytes();
        if (bytes < BlockCache::smallest_block) return py::array_t<u64>(std::move(shape));

        struct Loan {
            BlockCache::Block block;
            ~Loan() { block_cache().give_back(block); }
        };
        std::unique_ptr<Loan> loan(new Loan{block_cache().take(bytes)});
        const py::capsule owner(loan.get(), [](void* lent) { delete static_cast<Loan*>(lent); });
        return py::array_t<u64>(std::move(shape), reinterpret_cast<u64*>(loan.release()->block.data),
                                owner);
    }

    // Returns the array for a result: the caller's, once it is checked, or else a new one.
    py::array output(const Out& out, bool batched, Size rows, Size length) const {
        if (!out) return new_array(batched, rows, length);
        const Grid grid = grid_of(*out);
        require(out->writeable(), "the output is read-only");
        require(grid.rows == rows && grid.length == length, "the output has the wrong shape");
        return *out;
    }
};

}  // namespace zkpoly
