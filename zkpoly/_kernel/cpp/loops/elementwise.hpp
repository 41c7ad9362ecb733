// Elementwise arithmetic on grids.

// Calls body(row, index, count) for each run of up to `lanes` elements of a grid. One call costs
// about `steps` multiplications, which decides how many threads take part.
template <class Body>
ZKPOLY_INLINE void for_each_group(const Grid& shape, Size steps, const Body& body) {
    const Size length = shape.length, groups = groups_of(length);
    compute_in_parallel(shape.rows * groups, steps, [&](Size begin, Size end) {
        // No store can change a local copy, so what the body captured can stay in registers.
        const Body own = body;
        Size row = begin / groups, group = begin % groups;
        for (Size left = end - begin; left > 0; --left) {
            own(row, group * lanes, std::min(lanes, length - group * lanes));
            if (++group == groups) {
                group = 0;
                ++row;
            }
        }
    });
}

// Sets each element of `out` to formula(a, b). The formula takes and gives carried values below p.
template <class Formula>
void map(const Grid& a, const Grid& b, const Grid& out, const Formula& formula) {
    for_each_group(out, 1, [=](Size row, Size index, Size count) ZKPOLY_INLINE_LAMBDA {
        const Element result = formula(load(a.at(row, index), a.stride, count),
                                       load(b.at(row, index), b.stride, count));
        store(result, out.at(row, index), out.stride, count);
    });
}

void apply(const Field& m, Operation operation, const Grid& a, const Grid& b,
           const Scalar& scalar, const Grid& out) {
    if (out.length < lanes && out.rows > out.length)  // Short rows would leave lanes idle.
        return apply(m, operation, a.transposed(), b.transposed(), scalar, out.transposed());
    using In = const Element&;
    switch (operation) {
        case Operation::copy:
            return for_each_group(out, 1, [&](Size row, Size index, Size count) {
                for (Size i = index; i < index + count; ++i)
                    std::memmove(out.at(row, i), a.at(row, i), element_bytes);
            });
        case Operation::add:
            return map(a, b, out, [&](In x, In y) ZKPOLY_INLINE_LAMBDA { return reduce_once(m, carry(x + y)); });
        case Operation::subtract:
            return map(a, b, out,
                       [&](In x, In y) ZKPOLY_INLINE_LAMBDA { return reduce_once(m, carry(x - y + broadcast(m.p))); });
        case Operation::multiply:
            return map(a, b, out,
                       [&](In x, In y) ZKPOLY_INLINE_LAMBDA { return reduce(m, multiply(m, digits(x), digits(y))); });
        case Operation::scale:
        case Operation::add_scaled:
            Factor factor;
            compute([&] { prepare(m, load_everywhere(&scalar), &factor, 1); });
            if (operation == Operation::scale)
                return map(a, b, out, [&](In x, In) ZKPOLY_INLINE_LAMBDA { return reduce(m, times(m, digits(x), factor)); });
            return map(a, b, out,
                       [&](In x, In y) ZKPOLY_INLINE_LAMBDA { return reduce(m, x + times(m, digits(y), factor)); });
    }
}
