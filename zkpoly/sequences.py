"""Sequences that are given by a recurrence, or by a polynomial's values at 0, 1, 2, ..."""

from zkpoly._functions.sequences import recurrence_term, shift_samples

__all__ = ["recurrence_term", "shift_samples"]
