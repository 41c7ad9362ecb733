// Products of whole elements for the vector back ends. They are built from the products of digits
// that ifma_digits.hpp or double_digits.hpp provides. The latter explains the "excess".
//
//   add_product(low, high, a, b)   adds the 52-bit halves of a b, each plus its fixed excess
//   add_high_product(high, a, b)   does the same for the high half alone
//   low_digit(a, b)                gives a b modulo 2^52

constexpr int factor_entries = limbs;

#include "../loops/element.hpp"

// Gives each lane its digit. Subtracting a vector of zeros spreads a shared digit over the lanes.
ZKPOLY_INLINE Digit everywhere(Digit digit) { return digit; }
ZKPOLY_INLINE Digit everywhere(SharedDigit digit) { return digit - Digit{}; }

ZKPOLY_INLINE void set_factor_row(Digit* row, const Element& value) {
    for (int i = 0; i < limbs; ++i) row[i] = digit_of(value.limb[i]);
}

ZKPOLY_INLINE void set_factor_row(SharedDigit* row, const Element& value, Size lane) {
    for (int i = 0; i < limbs; ++i) row[i] = SharedDigit(std::int64_t(value.limb[i][lane]));
}

// The excess in column k of a product of two operands. That column gets the low half of each
// a[i] b[j] with i + j = k, and the high half of each with i + j = k - 1.
constexpr u64 excess_of_column(int k) {
    const auto terms = [](int sum) { return u64(std::max(0, std::min(sum + 1, 2 * limbs - 1 - sum))); };
    return terms(k) * low_excess + terms(k - 1) * high_excess;
}

// Adds the product of one digit and a row of digits to the limbs + 1 columns from `column` on.
template <class Entry>
ZKPOLY_INLINE void add_row(Word* column, Digit digit, const Entry (&row)[limbs]) {
#pragma GCC unroll 16
    for (int j = 0; j < limbs; ++j) add_product(column[j], column[j + 1], digit, everywhere(row[j]));
}

// A sum of products. Column k has weight 2^(52 k), and grows by less than 15 * 2^52 with each
// product, apart from the excess. The products are counted so that `split` can take that off.
struct Wide {
    Word column[2 * limbs];
    u64 products = 0;

    // The columns are cleared one by one, as GCC would clear the array in memory and leave it there.
    ZKPOLY_INLINE Wide() {
#pragma GCC unroll 16
        for (Word& word : column) word = Word{};
    }
    ZKPOLY_INLINE Wide(const Wide& other) { *this = other; }
    ZKPOLY_INLINE void operator=(const Wide& other) {
#pragma GCC unroll 16
        for (int k = 0; k < 2 * limbs; ++k) column[k] = other.column[k];
        products = other.products;
    }
};

ZKPOLY_INLINE void accumulate(Wide& sum, const Operand& a, const Operand& b) {
#pragma GCC unroll 16
    for (int i = 0; i < limbs; ++i) add_row(sum.column + i, a.limb[i], b.limb);
    ++sum.products;
}

// Finds the carried values `low` and `high` for which sum = low + R * high.
ZKPOLY_INLINE void split(const Wide& sum, Element& low, Element& high) {
    Word pending{};
#pragma GCC unroll 16
    for (int k = 0; k < 2 * limbs; ++k) {
        const Word column = sum.column[k] - sum.products * excess_of_column(k) + pending;
        (k < limbs ? low : high).limb[k % limbs] = column & limb_mask;
        pending = column >> 52;
    }
}

// Adds quotient * p, which makes the first column a multiple of 2^52, and carries that column into
// the second. Adding the low half of quotient * p[0] would only round the first column up, so this
// rounds it up directly.
template <int width>
ZKPOLY_INLINE void montgomery_step(const Prime& m, Word* column, Digit quotient) {
    column[1] += (column[0] + limb_mask) >> 52;
    add_high_product(column[1], quotient, everywhere(m.p_digits[0]));
#pragma GCC unroll 16
    for (int j = 1; j < width; ++j)
        add_product(column[j], column[j + 1], quotient, everywhere(m.p_digits[j]));
}

// Returns -column / p modulo 2^52. Adding that multiple of p clears the column's low 52 bits.
ZKPOLY_INLINE Digit montgomery_quotient(const Prime& m, Word column) {
    return low_digit(digit_of(column), everywhere(m.montgomery_digit));
}

// Returns a * b / R modulo p. The result is below a * b / R + p, with each limb in [0, 2^57).
ZKPOLY_INLINE Element montgomery_product(const Prime& m, const Operand& a, const Operand& b) {
    Word column[2 * limbs];
#pragma GCC unroll 16
    for (int k = 0; k < 2 * limbs; ++k) {
        // Each column starts at minus the excess that it will get from a * b and from quotient * p.
        // The Montgomery steps leave out one low half in each column below R.
        const u64 left_out = k < limbs ? low_excess : 0;
        column[k] = broadcast(left_out - 2 * excess_of_column(k));
    }
    add_row(column, a.limb[0], b.limb);
#pragma GCC unroll 16
    for (int i = 0; i < limbs; ++i) {
        const Digit quotient = montgomery_quotient(m, column[i]);
        // The next row is added here, while the processor still works on the quotient.
        if (i < top) add_row(column + i + 1, a.limb[i + 1], b.limb);
        montgomery_step<limbs>(m, column + i, quotient);
    }
    return Element(column + limbs);
}

// Returns a * w + addend modulo p, where p must fit in `width` limbs. Before the addend, the result
// is below (limbs + 1) p, with each limb in [0, (2 limbs + 3) 2^52).
template <int width = limbs, class Entry>
ZKPOLY_INLINE Element times(const Prime& m, const Operand& a, const FactorOf<Entry>& w,
                            const u64 (&addend)[limbs] = zero_limbs) {
    // Each column starts at minus the excess that it will get from the rows and, except for the
    // first column, from the Montgomery step.
    Word column[limbs + 1] = {broadcast(-limbs * low_excess)};
#pragma GCC unroll 16
    for (int j = 1; j <= limbs; ++j) {
        const u64 excess = (j < width ? low_excess : 0) + (j <= width ? high_excess : 0);
        column[j] = broadcast(addend[j - 1] - (limbs + 1) * excess);
    }
    Digit quotient{};
#pragma GCC unroll 16
    for (int j = 0; j < width; ++j) {
#pragma GCC unroll 16
        for (int i = 0; i < limbs; ++i)
            add_product(column[j], column[j + 1], a.limb[i], everywhere(w.row[i][j]));
        // The quotient takes long to compute, so it starts while products remain to be done.
        if (j == 1) quotient = montgomery_quotient(m, column[0]);
    }
    montgomery_step<width>(m, column, quotient);
    return Element(column + 1);
}

// Returns a * b / 2^52, rounded down. Both must be below 2^52.
ZKPOLY_INLINE Word high_half(Word a, SharedDigit b) {
    Word high = broadcast(-high_excess);
    add_high_product(high, digit_of(a), everywhere(b));
    return high;
}

// Returns a + count * b modulo R, for a count below 2^52. The top limb may hold bits of weight R or
// more, which the caller must drop.
ZKPOLY_INLINE Element add_multiple(Element a, Word count, const SharedDigit (&b)[limbs]) {
    Word column[limbs + 1];
    // The last column has weight R and is dropped, so it may start at any value.
    for (int i = 0; i <= limbs; ++i) column[i] = a.limb[i % limbs] - (low_excess + (i > 0 ? high_excess : 0));
    add_row(column, digit_of(count), b);
    return Element(column);
}
