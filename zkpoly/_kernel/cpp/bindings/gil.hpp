// Letting other Python threads run during a loop.
#pragma once

#include <Python.h>
#include <unistd.h>

#include "../backend.hpp"

namespace zkpoly {

// A call on fewer elements keeps the GIL, as getting it back from a busy thread takes milliseconds.
constexpr Size fewest_elements_without_gil = 512;

template <class Call>
void without_gil(Size elements, const Call& call) {
    if (elements < fewest_elements_without_gil) return call();
    struct Released {
        PyThreadState* state = PyEval_SaveThread();
        ~Released() {
            // An exiting interpreter unwinds a daemon thread here. That would abort the process,
            // or free arrays without the GIL, so the thread waits for the end instead.
            try {
                PyEval_RestoreThread(state);
            } catch (...) {
                for (;;) pause();
            }
        }
    } released;
    call();
}

}  // namespace zkpoly
