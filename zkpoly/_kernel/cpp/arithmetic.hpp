// Reductions, products and memory access, on the primitives of the including back end.

// Adds the multiple of p that the top four bits select. The top limb must be in [0, 2^52):
// true of a value below R whose limbs are not negative, and of any value in [U / 4, 15 U].
ZKPOLY_INLINE Element fold(Element a, const u64 (&table)[5][16]) {
    const Word index = a.limb[4] >> 48;
    for (int i = 0; i < 5; ++i) a.limb[i] += look_up(table[i], index);
    return a;
}
// Out: [0.5 U, 2.5 U) and [6.5 U, 8.5 U), give or take the pending carries, under 2^-36 U.
ZKPOLY_INLINE Element fold_low(const Modulus& m, const Element& a) { return fold(a, m.fold_low); }
ZKPOLY_INLINE Element fold_high(const Modulus& m, const Element& a) { return fold(a, m.fold_high); }

// a * b / R. In: carried. Out: below a * b / R + p, no limb negative.
ZKPOLY_INLINE Element multiply(const Modulus& m, const Element& a, const Element& b) {
    Wide product{};
    accumulate(product, a, b);
    return montgomery_reduce(m, product);
}

// In: carried, below 2 p. Out: carried, below p.
ZKPOLY_INLINE Element reduce_once(const Modulus& m, Element a) {
    const Element less = carry(a - broadcast(m.p));
    const Word keep = Word(SignedWord(less.limb[4]) >> 63);
    for (int i = 0; i < 5; ++i) a.limb[i] = (a.limb[i] & keep) | (less.limb[i] & ~keep);
    return a;
}

[[gnu::noinline]] Element reduce_by_product(const Modulus& m, const Element& a) {
    return reduce_once(m, carry(multiply(m, a, broadcast(m.one))));
}

// In: [0, R), each limb in [0, 2^57). Out: carried, below p.
ZKPOLY_INLINE Element reduce(const Modulus& m, Element a) {
    if (m.reciprocal == 0) return reduce_by_product(m, carry(a));  // p misses the top limb
    // The estimate is floor(a / p) or, rarely, one less: pending carries can only make it lower.
    // Adding R - p subtracts p modulo R.
    const Word quotient = add_high(Word{}, a.limb[4], broadcast(m.reciprocal)) >> 16;
    for (int i = 0; i < 5; ++i) {
        a.limb[i] = add_low(a.limb[i], quotient, broadcast(m.minus_p[i]));
        if (i < 4) a.limb[i + 1] = add_high(a.limb[i + 1], quotient, broadcast(m.minus_p[i]));
    }
    a = carry(a);
    a.limb[4] &= limb_mask;
    return any_at_least(a.limb[4], m.p[4]) ? reduce_once(m, a) : a;
}

// In: carried.
LaneFactor prepare(const Modulus& m, const Element& w) {
    LaneFactor factor;
    for (int i = 0; i < 5; ++i)
        set_factor_row(factor.row[i], reduce_once(m, carry(multiply(m, w, broadcast(m.shifts[i])))));
    return factor;
}

constexpr Packed zero_element{};
const char* const zero_address = reinterpret_cast<const char*>(&zero_element);

// Lanes from `count` on are zero, and their memory is not touched.
ZKPOLY_INLINE Element load(const char* first, Size stride, Size count) {
    const char* address[lanes];
    if (count >= lanes)
        for (Size i = 0; i < lanes; ++i) address[i] = first + i * stride;
    else
        for (Size i = 0; i < lanes; ++i) address[i] = i < count ? first + i * stride : zero_address;
    return gather(address);
}

ZKPOLY_INLINE Element load_everywhere(const void* element) {
    Packed packed;
    std::memcpy(&packed, element, sizeof packed);
    Word word[4];
    for (int i = 0; i < 4; ++i) word[i] = broadcast(packed.word[i]);
    return from_words(word);
}

// In: carried, below p. Writes the first `count` lanes, at least one.
ZKPOLY_INLINE void store(const Element& a, char* first, Size stride, Size count) {
    char* address[lanes];
    char unused[element_bytes];
    if (count >= lanes)
        for (Size i = 0; i < lanes; ++i) address[i] = first + i * stride;
    else
        for (Size i = 0; i < lanes; ++i) address[i] = i < count ? first + i * stride : unused;
    scatter(a, address);
}

constexpr Size groups_of(Size count) { return (count + lanes - 1) / lanes; }

// A prime, with the multiplier R that undoes the division in a Montgomery product.
struct Field : Modulus {
    LaneFactor radix;

    explicit Field(const Modulus& m) : Modulus(m), radix(prepare(m, broadcast(m.one))) {}
};

// Room for `count` elements, kept by the calling thread until its next request.
Element* scratch(Size count) {
    thread_local std::unique_ptr<Element[]> elements;
    thread_local Size capacity = 0;
    if (capacity < count) {
        elements.reset(new Element[count]());
        capacity = count;
    }
    return elements.get();
}
