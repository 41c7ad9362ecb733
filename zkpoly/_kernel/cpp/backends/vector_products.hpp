// Products of whole elements for the vector back ends, from their products of digits:
//
//   add_product(low, high, a, b)   adds the 52-bit halves of a b, each plus its fixed excess
//   add_high_product(high, a, b)   the same for the high half alone
//   low_digit(a, b)                gives a b modulo 2^52

constexpr int factor_entries = 5;

#include "../loops/element.hpp"

ZKPOLY_INLINE Digit everywhere(Digit digit) { return digit; }
ZKPOLY_INLINE Digit everywhere(SharedDigit digit) { return digit - Digit{}; }

ZKPOLY_INLINE void set_factor_row(Digit* row, const Element& value) {
    for (int i = 0; i < 5; ++i) row[i] = digit_of(value.limb[i]);
}

ZKPOLY_INLINE void set_factor_row(SharedDigit* row, const Element& value, Size lane) {
    for (int i = 0; i < 5; ++i) row[i] = SharedDigit(std::int64_t(value.limb[i][lane]));
}

// The excess in column k of a product of five digits by five.
constexpr u64 excess_of_column(int k) {
    const auto terms = [](int sum) { return u64(std::max(0, std::min(sum + 1, 9 - sum))); };
    return terms(k) * low_excess + terms(k - 1) * high_excess;
}

// Adds digit * row to six columns.
template <class Entry>
ZKPOLY_INLINE void add_row(Word* column, Digit digit, const Entry (&row)[5]) {
#pragma GCC unroll 5
    for (int j = 0; j < 5; ++j) add_product(column[j], column[j + 1], digit, everywhere(row[j]));
}

// A sum of products: column k has weight 2^(52 k), and gains under 10 * 2^52 with each.
struct Wide {
    Word column[10];
    u64 products = 0;

    // GCC would clear the whole in memory, and leave it there.
    ZKPOLY_INLINE Wide() {
#pragma GCC unroll 10
        for (Word& word : column) word = Word{};
    }
};

ZKPOLY_INLINE void accumulate(Wide& sum, const Operand& a, const Operand& b) {
#pragma GCC unroll 5
    for (int i = 0; i < 5; ++i) add_row(sum.column + i, a.limb[i], b.limb);
    ++sum.products;
}

// sum = low + R * high. Out: carried.
ZKPOLY_INLINE void split(const Wide& sum, Element& low, Element& high) {
    Word pending{};
#pragma GCC unroll 10
    for (int k = 0; k < 10; ++k) {
        const Word column = sum.column[k] - sum.products * excess_of_column(k) + pending;
        (k < 5 ? low : high).limb[k % 5] = column & limb_mask;
        pending = column >> 52;
    }
}

// Adds quotient * p, which clears the first column, and carries what is left of it. Clearing
// rounds that column up, so the low half of the first product is not needed.
template <int width>
ZKPOLY_INLINE void montgomery_step(const Prime& m, Word* column, Digit quotient) {
    column[1] += (column[0] + limb_mask) >> 52;
    add_high_product(column[1], quotient, everywhere(m.p_digits[0]));
#pragma GCC unroll 4
    for (int j = 1; j < width; ++j)
        add_product(column[j], column[j + 1], quotient, everywhere(m.p_digits[j]));
}

ZKPOLY_INLINE Digit montgomery_quotient(const Prime& m, Word column) {
    return low_digit(digit_of(column), everywhere(m.montgomery_digit));
}

// a * b / R. Out: below a * b / R + p, no limb negative.
ZKPOLY_INLINE Element montgomery_product(const Prime& m, const Operand& a, const Operand& b) {
    Word column[10];
#pragma GCC unroll 10
    for (int k = 0; k < 10; ++k) column[k] = broadcast((k < 5) * low_excess - 2 * excess_of_column(k));
    add_row(column, a.limb[0], b.limb);
#pragma GCC unroll 5
    for (int i = 0; i < 5; ++i) {
        const Digit quotient = montgomery_quotient(m, column[i]);
        if (i < 4) add_row(column + i + 1, a.limb[i + 1], b.limb);  // while the quotient is under way
        montgomery_step<5>(m, column + i, quotient);
    }
    return {column[5], column[6], column[7], column[8], column[9]};
}

// a * w + addend, where p fits in `width` limbs. Out: the product is below 6 p, each limb in
// [0, 13 * 2^52).
template <int width = 5, class Entry>
ZKPOLY_INLINE Element times(const Prime& m, const Operand& a, const FactorOf<Entry>& w,
                            const u64 (&addend)[5] = zero_limbs) {
    Word column[6] = {broadcast(-5 * low_excess)};
#pragma GCC unroll 5
    for (int j = 1; j < 6; ++j)
        column[j] = broadcast(addend[j - 1] - 6 * ((j < width) * low_excess + (j <= width) * high_excess));
    Digit quotient{};
#pragma GCC unroll 5
    for (int j = 0; j < width; ++j) {
#pragma GCC unroll 5
        for (int i = 0; i < 5; ++i)
            add_product(column[j], column[j + 1], a.limb[i], everywhere(w.row[i][j]));
        if (j == 1) quotient = montgomery_quotient(m, column[0]);  // it takes long, so it starts early
    }
    montgomery_step<width>(m, column, quotient);
    return {column[1], column[2], column[3], column[4], column[5]};
}

// The high half of a * b, for both below 2^52.
ZKPOLY_INLINE Word high_half(Word a, SharedDigit b) {
    Word high = broadcast(-high_excess);
    add_high_product(high, digit_of(a), everywhere(b));
    return high;
}

// a + count * b modulo R, for a count below 2^52. The top limb may hold further bits.
ZKPOLY_INLINE Element add_multiple(Element a, Word count, const SharedDigit (&b)[5]) {
    Word column[6];
    for (int i = 0; i < 6; ++i) column[i] = a.limb[i % 5] - (low_excess + (i > 0) * high_excess);
    add_row(column, digit_of(count), b);
    return {column[0], column[1], column[2], column[3], column[4]};
}
