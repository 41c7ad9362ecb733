"""The algorithms, one to a file. They work on a kernel's arrays, and do not check their arguments.

A polynomial is the array of its coefficients, lowest degree first. It may end in zeros: a result
is not trimmed unless its function says so. A batch is an array with one polynomial in each row.

No function writes to an array that it was given, unless the argument is named `out`.
"""
