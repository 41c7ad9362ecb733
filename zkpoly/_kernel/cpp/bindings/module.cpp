// The bindings. Each entry checks its arguments, allocates, releases the GIL and calls a loop.
// Values that are not below p give wrong results, but never a wrong address.
#include <pybind11/stl.h>

#include "../runtime/threads.hpp"
#include "arrays.hpp"
#include "buffers.hpp"
#include "integers.hpp"
#include "points.hpp"
#include "program.hpp"
#include "sparse.hpp"
#include "transform.hpp"

namespace zkpoly {
namespace {

bool is_power_of_two(Size n) { return n > 0 && (n & (n - 1)) == 0; }

// The loops of one back end for one prime. interface.py says what the methods compute.
class Kernel : Layout {
public:
    Kernel(const std::vector<u64>& constants, const std::string& name) : Layout{words_of(constants)} {
        std::copy_n(constants.begin(), words, p.word);
        for (const BackendEntry& candidate : backends())
            if (candidate.name == name && candidate.words == words && candidate.make) entry = &candidate;
        require(entry, "no such back end runs on this processor");
        backend.reset(entry->make(constants.data()));
    }

    // Packs a list or tuple. An item that is not an int in [0, p) goes through coerce(item), which
    // must return such an int.
    py::array pack(const py::handle& items, const py::function& coerce) const {
        return words == fewest_words ? pack_as<fewest_words>(items, coerce) : pack_as<most_words>(items, coerce);
    }

    py::list unpack(const py::array& values) const {
        return words == fewest_words ? unpack_as<fewest_words>(values) : unpack_as<most_words>(values);
    }

    // Returns the index of the first element that is not below p, or -1 if there is none.
    Size first_unreduced(const py::array& values) const {
        const Grid grid = row_of(values);
        for (Size i = 0; i < grid.length; ++i)
            if (!is_below(grid.at(0, i), p, words)) return i;
        return -1;
    }

    Size trimmed_length(const py::array& values) const {
        const Grid grid = row_of(values);
        constexpr Scalar one{{1}};
        Size length = grid.length;
        while (length > 0 && is_below(grid.at(0, length - 1), one, words)) --length;
        return length;
    }

    py::array elementwise(Operation operation, const py::array& a, const py::array& b,
                          const Scalar& scalar, const Out& out) const {
        const Grid x = grid_of(a), y = grid_of(b);
        const Grid shape = out ? grid_of(*out)
                               : Grid{nullptr, x.rows == 1 ? y.rows : x.rows,
                                      x.length == 1 ? y.length : x.length};
        const Grid left = stretched(x, shape.rows, shape.length);
        const Grid right = stretched(y, shape.rows, shape.length);
        const py::array result =
            output(out, a.ndim() == 3 || b.ndim() == 3, shape.rows, shape.length);
        const Grid target = grid_of(result);
        without_gil(shape.rows * shape.length,
                    [&] { backend->elementwise(operation, left, right, scalar, target); });
        return result;
    }

    py::array convolve(const py::array& a, const py::array& b, Size start, Size stop) const {
        const Grid x = row_of(a), y = row_of(b);
        require(0 <= start && start <= stop && stop <= most_elements, "the range is impossible");
        const py::array result = new_array(false, 1, stop - start);
        const Grid target = grid_of(result);
        without_gil(x.length + y.length, [&] { backend->convolve(x, y, start, target); });
        return result;
    }

    py::array eliminate(const py::array& f, const py::array& g, py::handle reciprocal, Size count,
                        Size length) const {
        const Grid x = row_of(f), y = row_of(g);
        const Scalar scale = residue(reciprocal);
        require(0 <= count && count <= length, "the range is impossible");
        const py::array result = new_array(false, 1, length);
        const Grid target = grid_of(result);
        without_gil(length, [&] { backend->eliminate(x, y, scale, count, target); });
        return result;
    }

    Transform plan(Size rows, Size columns, const py::array& twiddles, const py::array& shifted,
                   const py::array& after, const py::array& twist_starts,
                   const py::array& twist_steps, bool reversed_in, bool reversed_out) const {
        const PlanTables tables{rows, columns, row_of(twiddles), row_of(shifted), row_of(after),
                                row_of(twist_starts), row_of(twist_steps), reversed_in, reversed_out};
        const bool one_pass = columns == 1;
        require(is_power_of_two(rows) && is_power_of_two(columns) &&
                    rows <= most_elements / columns &&
                    (one_pass || std::min(rows, columns) >= most_lanes),
                "no transform has this shape");
        const Size twists = one_pass ? 0 : columns;
        require(tables.twiddles.length == std::max(columns, tables.shifted.length == 0 ? rows : 1) &&
                    (tables.shifted.length == 0 || tables.shifted.length == rows) &&
                    (tables.after.length == 0 || tables.after.length == (one_pass ? rows : columns)) &&
                    tables.twist_starts.length == twists && tables.twist_steps.length == twists,
                "a table has the wrong length");
        return {{words}, backend->plan(tables), entry, rows, columns, reversed_in, reversed_out};
    }

    // Runs the program on the rows [begin, end) out of `length`, and adds to `sums`. It tells for
    // each check whether it met a value other than 0.
    std::vector<bool> run(const Program& program, const std::vector<py::array>& columns,
                          const std::vector<py::array>& outputs, const py::array& constants,
                          const py::array& weights, const py::array& sums, Size length, Size begin,
                          Size end) const {
        require(0 <= begin && begin < end && end <= length && length <= most_elements, "the rows are impossible");
        std::vector<std::atomic<bool>> nonzero(program.checks);
        Run arrays{{}, {}, row_of(constants), row_of(weights), {}, 0, nonzero.data()};
        require(arrays.weights.length > 0 && length % arrays.weights.length == 0, "the segments are uneven");
        arrays.segment_rows = length / arrays.weights.length;
        arrays.sums = row_of(sums);
        require(sums.writeable(), "the output is read-only");
        for (const py::array& column : columns) {
            const Size rows = arrays.columns.emplace_back(row_of(column)).length;
            require(rows > 0 && length % rows == 0, "the operands differ in shape");
        }
        for (const py::array& out : outputs) arrays.outputs.push_back(row_of(output(out, false, 1, length)));
        require(Size(columns.size()) >= program.columns && Size(outputs.size()) == program.outputs &&
                    arrays.constants.length == program.constants && arrays.sums.length >= program.sums,
                "the program needs other arrays");
        without_gil(end - begin + program.instructions.size(), [&] { backend->run(program, arrays, begin, end); });
        return {nonzero.begin(), nonzero.end()};
    }

    Sparse index_rows(const py::buffer& data, Size rows, Size columns) const {
        return Sparse(data, rows, columns, p, words);
    }

    py::array widen(const py::buffer& data, Size rows, Size width) const {
        return (words == fewest_words ? widen_rows<fewest_words> : widen_rows<most_words>)(data, rows, width);
    }

    void sparse_product(const Sparse& matrix, Size first, Size step, const py::array& vector,
                        const py::array& out) const {
        const Grid operand = row_of(vector), target = grid_of(out);
        require(out.writeable(), "the output is read-only");
        require(operand.length > 0 && target.rows > 0, "an array is empty");
        const SparseRows rows = matrix.rows(*this, first, step, target.rows * target.length);
        without_gil(matrix.bytes.size, [&] { backend->sparse_product(rows, operand, target); });
    }

    void transposed_product(const Sparse& matrix, Size first, Size step, const py::array& vector,
                            const py::array& out) const {
        const Grid operand = row_of(vector), target = grid_of(out);
        require(out.writeable(), "the output is read-only");
        constexpr Size most_parts = 1024;  // There is a part for each thread.
        require(target.length > 0 && target.rows <= most_parts, "the output has the wrong shape");
        const SparseRows rows = matrix.rows(*this, first, step, operand.length);
        without_gil(matrix.bytes.size, [&] { backend->transposed_product(rows, operand, target); });
    }

    void sum_points(const py::array& points, const Terms& terms, const Sizes& starts, const Sizes& lengths,
                    Size doublings, const py::array& out) const {
        require(p.word[words - 1] >> 63 == 0, "the prime is too large for coordinates");
        const PointSums job = checked_sums(*this, points, terms, starts, lengths, doublings, out);
        if (job.count > 0) without_gil(terms.size() * (doublings + 1), [&] { backend->sum_points(job); });
    }

    u64 multiply_in_cache(Size count) const { return backend->multiply_in_cache(count).word[0]; }

    Scalar residue(const py::handle& number) const {
        Scalar value;
        require(read_integer(number.ptr(), value) && is_below(&value, p, most_words), "expected an int in [0, p)");
        return value;
    }

private:
    // The number of a prime's constants tells how many words its elements have.
    static Size words_of(const std::vector<u64>& constants) {
        const std::size_t bytes = constants.size() * sizeof(u64);
        if (bytes == sizeof(ModulusOf<fewest_words>)) return fewest_words;
        require(bytes == sizeof(ModulusOf<most_words>), "wrong number of constants");
        return most_words;
    }

    template <int width>
    py::array pack_as(const py::handle& items, const py::function& coerce) const {
        require(PyList_Check(items.ptr()) || PyTuple_Check(items.ptr()), "expected a list");
        const Size count = PySequence_Fast_GET_SIZE(items.ptr());
        const py::array result = new_array(false, 1, count);
        auto* out = reinterpret_cast<PackedOf<width>*>(grid_of(result).data);
        constexpr Size items_ahead = 16;
        for (Size i = 0; i < count; ++i) {
            // `coerce` may run any Python code, so the list is looked at afresh for each item.
            require(PySequence_Fast_GET_SIZE(items.ptr()) == count, "the list changed its size");
            PyObject** item = PySequence_Fast_ITEMS(items.ptr()) + i;
            if (i + items_ahead < count) __builtin_prefetch(item[items_ahead]);
            if (read_integer(*item, out[i]) && is_below(&out[i], p, width)) continue;
            const Scalar value = residue(coerce(py::reinterpret_borrow<py::object>(*item)));
            std::copy_n(value.word, width, out[i].word);
        }
        return result;
    }

    template <int width>
    py::list unpack_as(const py::array& values) const {
        const Grid grid = row_of(values);
        const auto result = py::reinterpret_steal<py::list>(PyList_New(grid.length));
        if (!result) throw py::error_already_set();
        for (Size i = 0; i < grid.length; ++i) {
            PackedOf<width> value;
            std::memcpy(&value, grid.at(0, i), sizeof value);
            PyObject* number = new_integer(value);
            if (!number) throw py::error_already_set();
            PyList_SET_ITEM(result.ptr(), i, number);
        }
        return result;
    }

    Scalar p{};
    const BackendEntry* entry = nullptr;
    std::unique_ptr<Backend> backend;
};

// Binds a class that Python cannot instantiate, so that it never holds an object whose constructor
// has not run.
template <class Class>
py::class_<Class> sealed_class(const py::module_& module, const char* name) {
    const py::custom_type_setup seal([](PyHeapTypeObject* type) {
        type->ht_type.tp_flags |= Py_TPFLAGS_DISALLOW_INSTANTIATION;
    });
    return py::class_<Class>(module, name, py::is_final(), seal);
}

// Wraps a method to take its object by reference. pybind11 would let None through as a null `this`,
// but it refuses None for a reference.
template <class Class, class Result, class... Arguments>
auto method(Result (Class::*member)(Arguments...) const) {
    return [member](const Class& self, Arguments... arguments) {
        return (self.*member)(arguments...);
    };
}

}  // namespace

PYBIND11_MODULE(_native, module) {
    using Array = const py::array&;
    const auto backends_for = [](Size words) {
        std::vector<std::tuple<std::string, std::string, bool>> list;
        for (const BackendEntry& entry : backends())
            if (entry.words == words) list.emplace_back(entry.name, entry.needs, entry.make);
        return list;
    };
    module.def("backends", backends_for, py::arg("words") = fewest_words);
    module.def("set_threads", set_threads);
    module.def("get_threads", get_threads);
    module.def("limit_idle_memory", [](Size bytes) { block_cache().limit_idle(bytes); });
    module.def("use_buffer_method", use_buffer_method);
    module.def("sort_digits", sort_digits);
    module.def("new_array", [](bool batched, Size rows, Size length, Size words) {
        require(words == fewest_words || words == most_words, "no element has this many words");
        return Layout{words}.new_array(batched, rows, length);
    });

    sealed_class<Transform>(module, "Transform")
        .def("run", method(&Transform::run))
        .def("run_and_back", method(&Transform::run_and_back));
    sealed_class<Sparse>(module, "Sparse").def("starts", [](const py::object& self) {
        const std::vector<Size>& starts = self.cast<const Sparse&>().starts;
        py::array_t<Size> view(starts.size(), starts.data(), self);
        view.attr("setflags")(py::arg("write") = false);  // The loops trust these offsets.
        return view;
    });

    sealed_class<Program>(module, "Program");
    module.def("new_program", checked_program);

    auto kernel = sealed_class<Kernel>(module, "Kernel");
    module.def("new_kernel", [](const std::vector<u64>& constants, const std::string& name) {
        return Kernel(constants, name);
    });
    kernel.def("pack", method(&Kernel::pack))
        .def("unpack", method(&Kernel::unpack))
        .def("trimmed_length", method(&Kernel::trimmed_length))
        .def("first_unreduced", method(&Kernel::first_unreduced))
        .def("convolve", method(&Kernel::convolve))
        .def("eliminate", method(&Kernel::eliminate))
        .def("plan", method(&Kernel::plan))
        .def("run", method(&Kernel::run))
        .def("index_rows", method(&Kernel::index_rows))
        .def("widen_rows", method(&Kernel::widen))
        .def("sparse_product", method(&Kernel::sparse_product))
        .def("transposed_product", method(&Kernel::transposed_product))
        .def("sum_points", method(&Kernel::sum_points))
        .def("multiply_in_cache", method(&Kernel::multiply_in_cache))
        .def("copy", [](const Kernel& self, Array a, const Out& out) {
            return self.elementwise(Operation::copy, a, a, {}, out);
        })
        .def("scale", [](const Kernel& self, Array a, py::handle c, const Out& out) {
            return self.elementwise(Operation::scale, a, a, self.residue(c), out);
        })
        .def("add_scaled", [](const Kernel& self, Array a, Array b, py::handle c, const Out& out) {
            return self.elementwise(Operation::add_scaled, a, b, self.residue(c), out);
        });
    for (const auto& entry : {std::pair("add", Operation::add),
                              std::pair("subtract", Operation::subtract),
                              std::pair("multiply", Operation::multiply)})
        kernel.def(entry.first, [entry](const Kernel& self, Array a, Array b, const Out& out) {
            return self.elementwise(entry.second, a, b, {}, out);
        });
}

}  // namespace zkpoly
