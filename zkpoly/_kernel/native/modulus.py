"""The constants that the native loops need for a prime, laid out as `Modulus` in backend.hpp."""

LIMB_BITS = 52
RADIX = 1 << 260  # R in cpp/loops/element.hpp
UNIT = 1 << 256  # U in the same file
LOW_FLOOR = UNIT // 2  # `fold_low` gives values from here on.
HIGH_FLOOR = 13 * UNIT // 2  # `fold_high` gives values from here on.


def limbs_of(value: int) -> list[int]:
    """Cuts a value into five limbs. The top one takes the sign, in two's complement."""
    low = [(value >> (LIMB_BITS * i)) % (1 << LIMB_BITS) for i in range(4)]
    return [*low, (value >> (LIMB_BITS * 4)) % (1 << 64)]


def _fold_table(p: int, floor: int) -> list[int]:
    """The words of a `FoldTable`, which lists its 16 entries first by limb and then by entry.

    Entry i is the multiple of p that, added to i * U, gives a value in [floor, floor + p).
    """
    entries = [limbs_of(-((i * UNIT - floor) // p) * p) for i in range(16)]
    by_limb = [entry[limb] for limb in range(5) for entry in entries]
    by_entry = [limb for entry in entries for limb in (*entry, 0)]
    return by_limb + by_entry


def modulus_constants(p: int) -> list[int]:
    words = [(p >> (64 * i)) % (1 << 64) for i in range(4)]
    montgomery = pow(-p, -1, 1 << LIMB_BITS)  # A Montgomery step multiplies by -1 / p modulo 2^52.
    # The top limb times the reciprocal, over 2^(52 + shift), estimates value / p. That is right to
    # within 2^-15 if p has over 232 bits, and of no use if it has no bit in the top limb.
    shift = min(max(p.bit_length() - 209, 0), 16)
    reciprocal = (RADIX << shift) // p if p >> 208 else 0
    # The bias is the first multiple of p from 6.5 U on. Adding it keeps a difference positive.
    bias = HIGH_FLOOR + -HIGH_FLOOR % p
    multiples = [p, 2 * p, 4 * p, RADIX - p, -3 * p, bias]
    # These are `radix_mod_p` and the five `shifts`, from which the rows of a factor are made.
    radix_powers = [(RADIX << (LIMB_BITS * i)) % p for i in range(6)]
    return [
        *words,
        *(p.bit_length(), montgomery, reciprocal, shift),
        *(limb for value in multiples + radix_powers for limb in limbs_of(value)),
        *_fold_table(p, LOW_FLOOR),
        *_fold_table(p, HIGH_FLOOR),
    ]
