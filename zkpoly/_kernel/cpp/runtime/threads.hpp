// A persistent thread pool that survives fork.
#pragma once

#include <functional>

#include "../backend.hpp"

namespace zkpoly {

void set_threads(int count);
int get_threads();
// Shares [0, count) among the threads, in ranges of at least `grain` items, except for the last.
void share_work(Size count, Size grain, const std::function<void(Size, Size)>& body);

// A step is one multiplication of vectors, of up to eight elements. Waking a second thread pays
// from about this many steps.
constexpr Size steps_per_task = 256;

// Calls body(begin, end) on ranges that cover [0, count). An item costs about `steps` steps.
// An exception in any thread is thrown again in the caller.
template <class Body>
void parallel_for(Size count, Size steps, const Body& body) {
    const Size grain = std::max<Size>(1, steps_per_task / std::max<Size>(1, steps));
    if (count > grain)
        share_work(count, grain, std::cref(body));
    else if (count > 0)
        body(0, count);
}

}  // namespace zkpoly
