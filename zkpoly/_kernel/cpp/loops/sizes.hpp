// The sizes and types that follow from `words`, the number of 64-bit words in an element. A back
// end defines that number first. It is compiled once for each value that it supports.

constexpr int limbs = limbs_for(words);
constexpr int top = limbs - 1;
constexpr int bits_below_top = 52 * top;  // The top limb has the weight 2^208 or 2^364.

using Packed = PackedOf<words>;
using Modulus = ModulusOf<words>;
using NudgeTable = Modulus::NudgeTable;

constexpr Size element_bytes = sizeof(Packed), term_bytes = column_bytes + element_bytes;
constexpr Size cache_line = 64, elements_per_line = cache_line / element_bytes;
