// From Python 3.12 on, a class can take over the buffer protocol with a method `__buffer__`.
// Before that only C can, so this file does the same for one class at a time.
#pragma once

#include "arrays.hpp"

namespace zkpoly {

inline int buffer_from_method(PyObject* self, Py_buffer* view, int flags) {
    view->obj = nullptr;
    PyObject* source = PyObject_CallMethod(self, "__buffer__", "i", flags);
    if (!source) return -1;
    const int status = PyObject_GetBuffer(source, view, flags);
    Py_DECREF(source);
    return status;
}

// Makes the instances of a class give the buffer that their method `__buffer__` returns.
inline void use_buffer_method(const py::type& kind) {
    auto* type = reinterpret_cast<PyTypeObject*>(kind.ptr());
    // A class that is written in C may share its table of slots with other classes.
    require(PyType_HasFeature(type, Py_TPFLAGS_HEAPTYPE), "expected a class that Python made");
    type->tp_as_buffer->bf_getbuffer = buffer_from_method;
}

}  // namespace zkpoly
