"""The constants that the native loops need for a prime, laid out as `Modulus` in backend.hpp."""

LIMB_BITS = 52
RADIX = 1 << 260  # R in cpp/loops/element.hpp
UNIT = 1 << 256  # U there


def _limbs(value: int) -> list[int]:
    """Five limbs. The top one takes the sign, in two's complement."""
    low = [(value >> (LIMB_BITS * i)) % (1 << LIMB_BITS) for i in range(4)]
    return [*low, (value >> (LIMB_BITS * 4)) % (1 << 64)]


def _fold_table(p: int, floor: int) -> list[int]:
    """For each i below 16, the multiple of p that takes i * U into [floor, floor + p)."""
    entries = [_limbs(-((i * UNIT - floor) // p) * p) for i in range(16)]
    by_limb = [entry[limb] for limb in range(5) for entry in entries]
    return by_limb + [limb for entry in entries for limb in (*entry, 0)]


def modulus_constants(p: int) -> list[int]:
    words = [(p >> (64 * i)) % (1 << 64) for i in range(4)]
    montgomery = pow(-p, -1, 1 << LIMB_BITS)
    # The top limb times the reciprocal, over 2^(52 + shift), estimates value / p. That is right to
    # within 2^-15 if p has over 232 bits, and of no use if it has no bit in the top limb.
    shift = min(max(p.bit_length() - 209, 0), 16)
    reciprocal = (RADIX << shift) // p if p >> 208 else 0
    bias = -(-13 * UNIT // (2 * p)) * p  # in [6.5 U, 7.5 U)
    multiples = [p, 2 * p, 4 * p, RADIX - p, -3 * p, bias]
    radix_powers = [(RADIX << (LIMB_BITS * i)) % p for i in range(6)]
    return [
        *words,
        *(p.bit_length(), montgomery, reciprocal, shift),
        *(limb for value in multiples + radix_powers for limb in _limbs(value)),
        *_fold_table(p, UNIT // 2),
        *_fold_table(p, 13 * UNIT // 2),
    ]
