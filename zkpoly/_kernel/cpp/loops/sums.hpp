// Sums of products: schoolbook multiplication and long division.

// Returns `total` plus a sum of products. For each i in [begin, end), add_term(wide, i) accumulates
// one product of two values below p. `total` must be carried and below p, and so is the result.
template <class AddTerm>
ZKPOLY_INLINE Element sum_of_products(const Field& m, Element total, Size begin, Size end,
                                      const AddTerm& add_term) {
    constexpr Size terms_per_reduction = 64;  // `residue` takes sums below 64 U^2.
    for (Size i = begin; i < end;) {
        Wide wide{};
        for (const Size stop = std::min(end, i + terms_per_reduction); i < stop; ++i)
            add_term(wide, i);
        total = reduce(m, total + residue(m, wide));
    }
    return total;
}

// Returns `total` plus, in each lane, the sum of b[j] * a[degree + lane - j] over j in [begin, end).
// Terms outside `a` count as zero.
[[gnu::noinline]] Element add_convolution(const Field& m, const Element& total, const Grid a,
                                          const Grid b, Size degree, Size begin, Size end) {
    return sum_of_products(m, total, begin, end, [&](Wide& wide, Size j) ZKPOLY_INLINE_LAMBDA {
        const Size first = degree - j;
        const auto inside = [&](Size i) ZKPOLY_INLINE_LAMBDA { return a.at(0, first + i); };
        const auto anywhere = [&](Size i) ZKPOLY_INLINE_LAMBDA {
            return first + i >= 0 && first + i < a.length ? inside(i) : zero_address;
        };
        const Element terms = first >= 0 && first + lanes <= a.length ? gather(inside) : gather(anywhere);
        accumulate(wide, digits(terms), digits(load_everywhere(b.at(0, j))));
    });
}

// Computes coefficients of a * b, as Backend::convolve describes. Each lane takes one of them.
void schoolbook(const Field& m, const Grid& a, const Grid& b, Size start, const Grid& out) {
    for_each_group(out, std::min(a.length, b.length), [&](Size, Size index, Size count) {
        const Size degree = start + index;
        const Size begin = std::max<Size>(0, degree - a.length + 1);
        const Size end = std::min(b.length, degree + count);
        store(add_convolution(m, Element{}, a, b, degree, begin, end), out.at(0, index), out.stride,
              count);
    });
}

// Divides from the low end, as Backend::eliminate describes. With u = g[0] q and t = -g / g[0],
//
//     u[k] = f[k] + the sum of u[j] t[k - j] over j < min(k, count),
//
// and from k = count on, the same formula gives the terms of f - q g. The lanes take a group of
// adjacent k. They first add the products of all earlier groups at once, and then those of their own
// group one j at a time, as each u[j] becomes known. At the end, u is scaled to q.
void long_division(const Field& m, const Grid& f, const Grid& g, const Scalar& reciprocal, Size count,
                   const Grid& out) {
    const auto scale = [&](const Grid& from, const Element& factor, const Grid& to) {
        for (Size index = 0; index < to.length; index += lanes) {
            const Element value = load(from.at(0, index), from.stride, to.length - index);
            store(reduce(m, multiply(m, digits(value), digits(factor))), to.at(0, index), to.stride,
                  to.length - index);
        }
    };
    std::vector<Packed> terms(std::min(g.length, out.length));
    const Grid t{reinterpret_cast<char*>(terms.data()), 1, Size(terms.size()), 0, element_bytes};
    scale(g, carry(broadcast(m.p) - load_everywhere(&reciprocal)), t);
    if (!terms.empty()) terms[0] = {};  // This leaves j = k out of the sum.
    for (Size index = 0; index < out.length; index += lanes) {
        const Size width = std::min(lanes, out.length - index);
        Element u = index < f.length ? load(f.at(0, index), f.stride, f.length - index) : Element{};
        Size begin = std::max<Size>(0, index - t.length + 1), end = std::min(index, count);
        do {
            u = add_convolution(m, u, t, out, index, begin, end);
            store(u, out.at(0, index), out.stride, width);
            begin = end;
            ++end;
        } while (end < index + width && end <= count);
    }
    scale(out, load_everywhere(&reciprocal), {out.data, 1, count, 0, out.stride});
}
