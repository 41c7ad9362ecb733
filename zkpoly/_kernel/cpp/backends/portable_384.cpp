// The portable back end, for primes below 2^384.
constexpr int words = 6;
#include "portable.hpp"

namespace zkpoly {
BackendEntry portable_384_backend() { return entry(); }
}  // namespace zkpoly
