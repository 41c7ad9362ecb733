// The AVX2 back end, for primes below 2^256.
constexpr int words = 4;
#include "avx2.hpp"

namespace zkpoly {
BackendEntry avx2_backend() { return entry(); }
}  // namespace zkpoly
