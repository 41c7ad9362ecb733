// Sums of products: schoolbook multiplication and long division.

// `total` plus the products that add_term(wide, i) accumulates for i in [begin, end), each of two
// values below p. In and out: carried, below p.
template <class AddTerm>
ZKPOLY_INLINE Element sum_of_products(const Field& m, Element total, Size begin, Size end,
                                      const AddTerm& add_term) {
    constexpr Size terms_per_reduction = 64;  // what `residue` can take
    for (Size i = begin; i < end;) {
        Wide wide{};
        for (const Size stop = std::min(end, i + terms_per_reduction); i < stop; ++i)
            add_term(wide, i);
        total = reduce(m, total + residue(m, wide));
    }
    return total;
}

// `total` plus the sum of b[j] * a[degree + lane - j], over the j in [begin, end).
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

void schoolbook(const Field& m, const Grid& a, const Grid& b, Size start, const Grid& out) {
    for_each_group(out, std::min(a.length, b.length), [&](Size, Size index, Size count) {
        const Size degree = start + index;
        const Size begin = std::max<Size>(0, degree - a.length + 1);
        const Size end = std::min(b.length, degree + count);
        store(add_convolution(m, Element{}, a, b, degree, begin, end), out.at(0, index), out.stride,
              count);
    });
}

// With u = g[0] q and t = -g / g[0], term k is u[k] = f[k] + the sum of u[j] t[k - j] over j < k.
// A group of lanes first takes in all the terms before it, and then its own, one by one.
void long_division(const Field& m, const Grid& f, const Grid& g, const Packed& reciprocal, Size count,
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
    if (!terms.empty()) terms[0] = {};
    for (Size index = 0; index < out.length; index += lanes) {
        const Size width = std::min(lanes, out.length - index);
        Element u = index < f.length ? load(f.at(0, index), f.stride, f.length - index) : Element{};
        Size begin = std::max<Size>(0, index - t.length + 1), end = std::min(index, count);
        do {
            u = add_convolution(m, u, t, out, index, begin, end);
            store(u, out.at(0, index), out.stride, width);
            begin = end++;
        } while (end < index + width && end <= count);
    }
    scale(out, load_everywhere(&reciprocal), {out.data, 1, count, 0, out.stride});
}
