"""The Python side of the C++ back ends: their arrays, constants and tables."""
