// The portable back end, for primes below 2^256.
constexpr int words = 4;
#include "portable.hpp"

namespace zkpoly {
BackendEntry portable_backend() { return entry(); }
}  // namespace zkpoly
