// Slow models of the vector back ends, so that any processor can test their loops. Only the
// instructions are replaced, each by a loop over the lanes. ZKPOLY_MODELS=1 builds them in.
#define ZKPOLY_INLINE inline
#define ZKPOLY_INLINE_LAMBDA

#include <cfenv>
#include <cmath>

#include "../../zkpoly/_kernel/cpp/runtime/threads.hpp"

namespace zkpoly {
namespace {

struct RoundingTowardZero {
    std::fenv_t callers;

    RoundingTowardZero() { std::feholdexcept(&callers), std::fesetround(FE_TOWARDZERO); }
    ~RoundingTowardZero() { std::fesetenv(&callers); }
};

constexpr int words = 4;

namespace avx512ifma {
constexpr Size lanes = 8;
#include "model_instructions.hpp"
#include "../../zkpoly/_kernel/cpp/backends/ifma_digits.hpp"
#include "../../zkpoly/_kernel/cpp/loops/loops.hpp"
}  // namespace avx512ifma

namespace avx512 {
constexpr Size lanes = 8;
#include "model_instructions.hpp"
#include "../../zkpoly/_kernel/cpp/backends/double_digits.hpp"
#include "../../zkpoly/_kernel/cpp/loops/loops.hpp"
}  // namespace avx512

namespace avx2 {
constexpr Size lanes = 4;
#include "model_instructions.hpp"
#include "../../zkpoly/_kernel/cpp/backends/double_digits.hpp"
#include "../../zkpoly/_kernel/cpp/loops/loops.hpp"
}  // namespace avx2

namespace avx512ifma_384 {
constexpr int words = 6;
constexpr Size lanes = 8;
#include "model_instructions.hpp"
#include "../../zkpoly/_kernel/cpp/backends/ifma_digits.hpp"
#include "../../zkpoly/_kernel/cpp/loops/loops.hpp"
}  // namespace avx512ifma_384

namespace avx2_384 {
constexpr int words = 6;
constexpr Size lanes = 4;
#include "model_instructions.hpp"
#include "../../zkpoly/_kernel/cpp/backends/double_digits.hpp"
#include "../../zkpoly/_kernel/cpp/loops/loops.hpp"
}  // namespace avx2_384

// They come after the portable back end, so none is ever the default.
[[maybe_unused]] const auto listed =
    backends().insert(backends().end(), {{"avx512ifma-model", "", 4, avx512ifma::new_loops},
                                         {"avx512-model", "", 4, avx512::new_loops},
                                         {"avx2-model", "", 4, avx2::new_loops},
                                         {"avx512ifma-model", "", 6, avx512ifma_384::new_loops},
                                         {"avx2-model", "", 6, avx2_384::new_loops}});

}  // namespace
}  // namespace zkpoly
