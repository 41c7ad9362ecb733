"""Linear work on arrays of elements."""
