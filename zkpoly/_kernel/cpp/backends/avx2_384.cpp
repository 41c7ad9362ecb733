// The AVX2 back end, for primes below 2^384.
constexpr int words = 6;
#include "avx2.hpp"

namespace zkpoly {
BackendEntry avx2_384_backend() { return entry(); }
}  // namespace zkpoly
