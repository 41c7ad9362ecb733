"""Which sizes a field's domains can have, and whether a root has the right order."""

from zkpoly._base.bits import two_adicity
from zkpoly._base.errors import DomainError
from zkpoly._base.factoring import nearest_divisors, primes_of_size
from zkpoly._base.number_theory import has_order
from zkpoly._base.text import abbreviated
from zkpoly._fields.named import BASE_FIELDS, NAMED_FIELDS, name_of


def check_size(p: int, size: int, bit_reversed: bool) -> None:
    """Raises a DomainError unless the field has a domain of this size, in this order."""
    if size < 1:
        raise DomainError(f"the size of a domain must be positive, not {abbreviated(size)}")
    if (p - 1) % size:
        raise DomainError(_why_none(p, size))
    if bit_reversed and size.bit_count() != 1:
        raise DomainError(f"only a power of two has a bit-reversed order, and not the size {size}")


def _why_none(p: int, size: int) -> str:
    """The message for a size that does not divide p - 1."""
    nearest = nearest_divisors(p - 1, size)
    if len(nearest) == 1:
        advice = f"A size must divide p - 1, and the nearest that does is {nearest[0]}"
    else:
        below, above = nearest
        advice = f"A size must divide p - 1, and the nearest that do are {below} and {above}"
    if size.bit_count() != 1:
        return f"{name_of(p)} has no domain of size {abbreviated(size)}. {advice}"
    if curve := BASE_FIELDS.get(p):
        if name_of(p) not in NAMED_FIELDS:
            return (
                f"this prime is the base field of {curve.upper()}, which has no power-of-two "
                f'domain beyond 2 points. Polynomials belong in its scalar field, GF("{curve}")'
            )
        # The prime is another curve's scalar field as well, so it may be just what was meant.
        advice += (
            ". Products and divisions need no domain. This prime is also the base field of "
            f'{curve.upper()}: if you meant that curve, take its scalar field, GF("{curve}")'
        )
    return (
        f"{name_of(p)} has no domain of size 2^{size.bit_length() - 1}: among the powers of two, "
        f"its largest has 2^{two_adicity(p)} = {1 << two_adicity(p)} points. {advice}"
    )


def least_mixed_size(p: int, n: int) -> int:
    """The least size of the form 2^a 3^b that is n or more and divides p - 1."""
    sizes, threes = [], 1
    while (p - 1) % threes == 0:
        sizes += [threes << a for a in range(two_adicity(p) + 1)]
        threes *= 3
    if n > max(sizes):
        raise DomainError(
            f"{name_of(p)} has no domain of {abbreviated(n)} points or more whose size is "
            f"2^a 3^b: the largest has {max(sizes)}"
        )
    return min(size for size in sizes if size >= n)


def checked_root(p: int, size: int, root: int, hint: str = "") -> int:
    """The root, if its order is exactly `size`. Otherwise `hint` ends the error's message."""
    if not has_order(root, size, primes_of_size(size), p):
        raise DomainError(f"the root {root} does not have order {size}{hint}")
    return root
