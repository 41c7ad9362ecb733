// What the vector instructions do, a lane at a time, for the including namespace's `lanes`
// and `words`.

#include "../../zkpoly/_kernel/cpp/loops/sizes.hpp"

using Word = u64 __attribute__((vector_size(8 * lanes)));
using SignedWord = std::int64_t __attribute__((vector_size(8 * lanes)));
using Real = double __attribute__((vector_size(8 * lanes)));

inline void settle(Word&) {}

inline bool any_at_least(Word word, u64 bound) {
    for (Size i = 0; i < lanes; ++i)
        if (word[i] >= bound) return true;
    return false;
}

inline void look_up(const NudgeTable& table, Word index, Word (&limb)[limbs]) {
    for (int j = 0; j < limbs; ++j)
        for (Size i = 0; i < lanes; ++i)
            limb[j][i] = lanes == 8 ? table.by_limb[j][index[i]] : table.by_entry[index[i]][j];
}

template <class Address>
inline void read_words(const Address& address, Word (&word)[words]) {
    for (Size i = 0; i < lanes; ++i) {
        Packed element;
        std::memcpy(&element, address(i), sizeof element);
        for (int j = 0; j < words; ++j) word[j][i] = element.word[j];
    }
}

inline void write_words(Word (&word)[words], char* first, Size stride) {
    for (Size i = 0; i < lanes; ++i) {
        Packed element;
        for (int j = 0; j < words; ++j) element.word[j] = word[j][i];
        std::memcpy(first + i * stride, &element, sizeof element);
    }
}

[[gnu::noinline]] inline Word add_half(Word sum, Word a, Word b, int shift) {
    __extension__ using u128 = unsigned __int128;
    for (Size i = 0; i < lanes; ++i)
        sum[i] += u64(u128(a[i] & limb_mask) * (b[i] & limb_mask) >> shift) & limb_mask;
    return sum;
}
inline Word add_low_half(Word sum, Word a, Word b) { return add_half(sum, a, b, 0); }
inline Word add_high_half(Word sum, Word a, Word b) { return add_half(sum, a, b, 52); }

[[gnu::noinline]] inline Real multiply_add(Real a, Real b, Real c) {
    for (Size i = 0; i < lanes; ++i) c[i] = std::fma(a[i], b[i], c[i]);
    return c;
}
