// The bytes of a sparse matrix: checking them, and finding where the rows start.
#pragma once

#include "arrays.hpp"
#include "gil.hpp"

namespace zkpoly {

inline py::buffer_info bytes_of(const py::buffer& data) {
    py::buffer_info bytes = data.request();
    require(bytes.ndim == 1 && bytes.itemsize == 1 && (bytes.strides[0] == 1 || bytes.size < 2),
            "expected contiguous bytes");
    return bytes;
}

// Calls take(start, end) with the byte offsets of each row, whose elements have `width` bytes. It
// stops at a row that is cut short, or when `take` returns false.
template <class Take>
void walk_rows(const py::buffer_info& bytes, Size rows, Size width, const Take& take) {
    without_gil(bytes.size, [&] {
        for (Size row = 0, at = 0; row < rows && bytes.size - at >= count_bytes; ++row) {
            const Size terms = read_u32(static_cast<const char*>(bytes.ptr) + at);
            const Size end = at + count_bytes + terms * (column_bytes + width);
            if (end > bytes.size || !take(at, end)) return;
            at = end;
        }
    });
}

// A sparse matrix whose bytes have been checked.
struct Sparse {
    py::buffer_info bytes;     // keeps the data alive and in place
    std::vector<Size> starts;  // the offset of each row, and then the end of the last row
    Size words;                // in an element

    // The index stops before the first row that has a column or an element out of range, so that the
    // caller can look there for the cause.
    Sparse(const py::buffer& data, Size rows, Size columns, const Scalar& p, Size words)
        : bytes(bytes_of(data)), words(words) {
        const char* base = static_cast<const char*>(bytes.ptr);
        starts.reserve(std::clamp<Size>(rows, 0, bytes.size / count_bytes) + 1);
        starts.push_back(0);
        static constexpr Size bytes_ahead = 4096;
        const Size element_bytes = 8 * words, term_bytes = column_bytes + element_bytes;
        walk_rows(bytes, rows, element_bytes, [&](Size at, Size end) {
            for (at += count_bytes; at < end; at += term_bytes) {
                __builtin_prefetch(base + at + bytes_ahead);
                if (read_u32(base + at) >= columns || !is_below(base + at + column_bytes, p, words)) return false;
            }
            starts.push_back(end);
            return true;
        });
    }

    // Selects `count` rows for the loops of a layout: first, first + step, and so on.
    SparseRows rows(const Layout& layout, Size first, Size step, Size count) const {
        require(layout.words == words, "the matrix has elements of another size");
        const Size total = starts.size() - 1;
        require(first >= 0 && step > 0 && (count == 0 || (first < total && count - 1 <= (total - 1 - first) / step)),
                "the matrix has too few rows");
        return {static_cast<const char*>(bytes.ptr), starts.data() + std::min(first, total), count, step};
    }
};

// Copies rows whose elements have only `width` bytes, and pads each with zeros to `words` words.
template <int words>
py::array widen_rows(const py::buffer& data, Size rows, Size width) {
    constexpr Size element_bytes = 8 * words, term_bytes = column_bytes + element_bytes;
    const py::buffer_info bytes = bytes_of(data);
    require(0 < width && width <= element_bytes && rows >= 0, "the width is impossible");
    const Size step = column_bytes + width;
    py::array_t<std::uint8_t> wide(bytes.size + bytes.size / step * (element_bytes - width));
    const char* from = static_cast<const char*>(bytes.ptr);
    std::uint8_t *const start = wide.mutable_data(), *to = start;
    walk_rows(bytes, rows, width, [&](Size at, Size end) {
        std::memcpy(to, from + at, count_bytes);
        to += count_bytes;
        for (at += count_bytes; at < end; at += step) {
            std::memset(to, 0, term_bytes);
            std::memcpy(to, from + at, step);
            to += term_bytes;
        }
        return true;
    });
    return py::array_t<std::uint8_t>(to - start, start, wide);
}

}  // namespace zkpoly
