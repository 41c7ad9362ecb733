"""What `Poly` must know of the formulas that the layers above it build."""


class Symbolic:
    """A value that records the arithmetic that is done on it. A `Poly` can be called on one."""

    __slots__ = ()
