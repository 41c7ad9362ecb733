// Python integers to packed elements and back.
#pragma once

#include <Python.h>

#include "../backend.hpp"

namespace zkpoly {

#if PY_VERSION_HEX >= 0x030E0000 || defined(ZKPOLY_PUBLIC_INTEGERS)

// Reads `object` into `value`. It returns false unless that is an int that fits, of no subclass.
template <int words>
bool read_integer(PyObject* object, PackedOf<words>& value) {
    if (!PyLong_CheckExact(object)) return false;
    const Size needed = PyLong_AsNativeBytes(object, &value, sizeof value,
                                             Py_ASNATIVEBYTES_LITTLE_ENDIAN |
                                                 Py_ASNATIVEBYTES_UNSIGNED_BUFFER |
                                                 Py_ASNATIVEBYTES_REJECT_NEGATIVE);
    if (needed < 0) PyErr_Clear();
    return needed >= 0 && needed <= Size(sizeof value);
}

template <int words>
PyObject* new_integer(const PackedOf<words>& value) {
    return PyLong_FromUnsignedNativeBytes(&value, sizeof value, Py_ASNATIVEBYTES_LITTLE_ENDIAN);
}

#else
// Before Python 3.14 the layout of an int's digits is known, so they are read and written directly.
// Python's conversions to and from bytes take three times as long.
template <int words>
constexpr int most_digits = (64 * words + PyLong_SHIFT - 1) / PyLong_SHIFT;

#if PY_VERSION_HEX >= 0x030C0000
inline digit* digits_of(PyLongObject* number) { return number->long_value.ob_digit; }
inline Size signed_digit_count(PyLongObject* number) {
    const Size tag = number->long_value.lv_tag;
    const Size sign = 1 - (tag & _PyLong_SIGN_MASK);  // The bits are 0 if positive, 1 if zero, else 2.
    return sign * (tag >> _PyLong_NON_SIZE_BITS);
}
#else
inline digit* digits_of(PyLongObject* number) { return number->ob_digit; }
inline Size signed_digit_count(PyLongObject* number) { return Py_SIZE(number); }
#endif

// Reads `object` into `value`. It returns false unless that is an int that fits, of no subclass.
template <int words>
bool read_integer(PyObject* object, PackedOf<words>& value) {
    if (!PyLong_CheckExact(object)) return false;
    auto* number = reinterpret_cast<PyLongObject*>(object);
    const Size count = signed_digit_count(number);
    if (count < 0 || count > most_digits<words>) return false;
    u64 word[words + 1] = {};
#pragma GCC unroll 26
    for (int i = 0; i < most_digits<words>; ++i) {
        const u64 bits = i < count ? digits_of(number)[i] : 0;
        const int index = i * PyLong_SHIFT / 64, shift = i * PyLong_SHIFT % 64;
        word[index] |= bits << shift;
        if (shift + PyLong_SHIFT > 64) word[index + 1] |= bits >> (64 - shift);
    }
    for (int i = 0; i < words; ++i) value.word[i] = word[i];
    return word[words] == 0;
}

template <int words>
PyObject* new_integer(const PackedOf<words>& value) {
    const u64* word = value.word;
    int top = words - 1;
    while (top > 0 && word[top] == 0) --top;
    if (top == 0) return PyLong_FromUnsignedLongLong(word[0]);
    const int top_bit = 64 * top + 63 - __builtin_clzll(word[top]);
    const int count = top_bit / PyLong_SHIFT + 1;
    PyLongObject* number = _PyLong_New(count);
    if (!number) return nullptr;
#pragma GCC unroll 26
    for (int i = 0; i < most_digits<words>; ++i) {
        const int index = i * PyLong_SHIFT / 64, shift = i * PyLong_SHIFT % 64;
        u64 bits = word[index] >> shift;
        if (shift + PyLong_SHIFT > 64 && index + 1 < words) bits |= word[index + 1] << (64 - shift);
        if (i < count) digits_of(number)[i] = bits & PyLong_MASK;
    }
    return reinterpret_cast<PyObject*>(number);
}
#endif

}  // namespace zkpoly
