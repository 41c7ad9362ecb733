// The IFMA back end, for primes below 2^256.
constexpr int words = 4;
#include "avx512ifma.hpp"

namespace zkpoly {
BackendEntry avx512ifma_backend() { return entry(); }
}  // namespace zkpoly
