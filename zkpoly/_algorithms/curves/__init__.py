"""Arithmetic on many points of an elliptic curve, all built on the kernel's `sum_points`.

Packed points are a batch with a row for each point, as that method takes them. "Plain" points have
the same shape, but their coordinates are not multiplied by the kernel's radix. Scalars are an array
of the kernel for the group's order.
"""
