"""The constants that the native loops need for a prime, laid out as `Modulus` in backend.hpp."""

LIMB_BITS = 52
RADIX = 1 << 260  # R in cpp/element.hpp
UNIT = 1 << 256  # U there


def _limbs(value: int) -> list[int]:
    """Five limbs. The top one takes the sign, in two's complement."""
    low = [(value >> (LIMB_BITS * i)) % (1 << LIMB_BITS) for i in range(4)]
    return [*low, (value >> (LIMB_BITS * 4)) % (1 << 64)]


def _fold_table(p: int, floor: int) -> list[int]:
    """For each i below 16, the multiple of p that takes i * U into [floor, floor + p)."""
    entries = [_limbs(-((i * UNIT - floor) // p) * p) for i in range(16)]
    return [entry[limb] for limb in range(5) for entry in entries]


def constants(p: int) -> list[int]:
    words = [(p >> (64 * i)) % (1 << 64) for i in range(4)]
    montgomery = pow(-p, -1, 1 << LIMB_BITS)
    # The top limb times this, over 2^68, estimates value / p to within 2^-15. A smaller prime
    # has too few bits in the top limb for that, and is reduced by a product.
    reciprocal = (RADIX << 16) // p if p >> 232 else 0
    shifts = [limb for i in range(1, 6) for limb in _limbs((RADIX << (LIMB_BITS * i)) % p)]
    return [
        *words,
        *_limbs(p),
        *_limbs(RADIX - p),
        *_limbs(-3 * p),
        *_limbs(-(-13 * UNIT // (2 * p)) * p),  # the bias, in [6.5 U, 7.5 U)
        montgomery,
        reciprocal,
        *_limbs(RADIX % p),
        *shifts,
        *_fold_table(p, UNIT // 2),
        *_fold_table(p, 13 * UNIT // 2),
    ]
