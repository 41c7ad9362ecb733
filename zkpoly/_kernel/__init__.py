"""The inner loops: one interface, and the back ends behind it."""

from zkpoly._kernel.interface import Array, Kernel, Transform
from zkpoly._kernel.registry import get_threads, kernel_for, preferred_backend, set_threads

__all__ = [
    "Array",
    "Kernel",
    "Transform",
    "get_threads",
    "kernel_for",
    "preferred_backend",
    "set_threads",
]
