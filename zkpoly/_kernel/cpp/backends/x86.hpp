// Compiles part of a file for newer x86 instructions than the rest of the module may use.
#pragma once

#include "../runtime/threads.hpp"

#ifdef __x86_64__
// GCC 12 mistakes the deliberately undefined operands inside its own intrinsics for faults.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wuninitialized"
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include <immintrin.h>
#pragma GCC diagnostic pop

// The code between ZKPOLY_BEGIN_INSTRUCTIONS and ZKPOLY_END_INSTRUCTIONS must be in an unnamed
// namespace. Otherwise the linker could hand it to a file that runs on older processors.
#define ZKPOLY_PRAGMA(...) _Pragma(#__VA_ARGS__)
#ifdef __clang__
#define ZKPOLY_BEGIN_INSTRUCTIONS(sets) \
    ZKPOLY_PRAGMA(clang attribute push(__attribute__((target(sets))), apply_to = function))
#define ZKPOLY_END_INSTRUCTIONS _Pragma("clang attribute pop")
#else
#define ZKPOLY_BEGIN_INSTRUCTIONS(sets) _Pragma("GCC push_options") ZKPOLY_PRAGMA(GCC target(sets))
#define ZKPOLY_END_INSTRUCTIONS _Pragma("GCC pop_options")
#endif

#define ZKPOLY_HAS(set) __builtin_cpu_supports(set)
#define ZKPOLY_LOOPS_IF(condition) ((condition) ? new_loops : nullptr)

namespace zkpoly {

// While this object lives, its thread rounds toward zero and traps on no floating-point exception.
// Afterwards the thread gets back its earlier mode and its earlier exception flags.
class RoundingTowardZero {
public:
    RoundingTowardZero() { _mm_setcsr(_MM_ROUND_TOWARD_ZERO | _MM_MASK_MASK); }
    ~RoundingTowardZero() { _mm_setcsr(callers); }

private:
    const unsigned callers = _mm_getcsr();
};

}  // namespace zkpoly
#else
#define ZKPOLY_LOOPS_IF(condition) nullptr
#endif
