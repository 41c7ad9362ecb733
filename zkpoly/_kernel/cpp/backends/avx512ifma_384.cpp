// The IFMA back end, for primes below 2^384.
constexpr int words = 6;
#include "avx512ifma.hpp"

namespace zkpoly {
BackendEntry avx512ifma_384_backend() { return entry(); }
}  // namespace zkpoly
