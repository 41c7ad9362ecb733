"""The constants that the native loops need for a prime, laid out as `ModulusOf` in backend.hpp."""

from typing import NamedTuple

LIMB_BITS = 52


class Sizes(NamedTuple):
    """How the native loops hold the elements of a field. cpp/loops/element.hpp explains it."""

    words: int  # An element in memory has this many words of 64 bits.
    limbs: int  # A value in registers has this many limbs.

    @property
    def radix(self) -> int:
        """R, the Montgomery radix. Every value must stay below it."""
        return 1 << (LIMB_BITS * self.limbs)

    @property
    def unit(self) -> int:
        """U, the unit in which ranges are stated."""
        return self.radix // 16

    def limbs_of(self, value: int) -> list[int]:
        """Cuts a value into limbs. The top one takes the sign, in two's complement."""
        top = self.limbs - 1
        low = [(value >> (LIMB_BITS * i)) % (1 << LIMB_BITS) for i in range(top)]
        return [*low, (value >> (LIMB_BITS * top)) % (1 << 64)]


MOST_BITS = 384  # No larger prime has native loops.


def sizes_for(p: int) -> Sizes:
    return Sizes(words=4, limbs=5) if p.bit_length() <= 256 else Sizes(words=6, limbs=8)


def _nudge_table(p: int, floor: int) -> list[int]:
    """The words of a `NudgeTable`, which lists its 16 entries first by limb and then by entry.

    Entry i is the multiple of p that, added to i * U, gives a value in [floor, floor + p).
    """
    sizes = sizes_for(p)
    entries = [sizes.limbs_of(-((i * sizes.unit - floor) // p) * p) for i in range(16)]
    padding = [0] if sizes.limbs % 2 else []
    by_limb = [entry[limb] for limb in range(sizes.limbs) for entry in entries]
    by_entry = [limb for entry in entries for limb in entry + padding]
    return by_limb + by_entry


def modulus_constants(p: int) -> list[int]:
    sizes = sizes_for(p)
    radix = sizes.radix
    words = [(p >> (64 * i)) % (1 << 64) for i in range(sizes.words)]
    montgomery = pow(-p, -1, 1 << LIMB_BITS)  # A Montgomery step multiplies by -1 / p modulo 2^52.
    # The top limb times the reciprocal, over 2^(52 + shift), estimates value / p. Rounding the
    # reciprocal down lowers that by less than 2^-shift. It is of no use if p has no bit there.
    bits_in_top_limb = p.bit_length() - LIMB_BITS * (sizes.limbs - 1)
    shift = min(max(bits_in_top_limb - 1, 0), 16)
    reciprocal = (radix << shift) // p if bits_in_top_limb > 0 else 0
    # `nudge_low` gives values from 0.5 U on, and `nudge_high` from 6.5 U on.
    low_floor, high_floor = sizes.unit // 2, 13 * sizes.unit // 2
    # The bias is the first multiple of p from 6.5 U on. Adding it keeps a difference positive.
    bias = high_floor + -high_floor % p
    multiples = [p, 2 * p, 4 * p, radix - p, -3 * p, bias]
    # The loops make the rows of a factor from these, which they call `radix_mod_p` and `shifts`.
    radix_powers = [(radix << (LIMB_BITS * i)) % p for i in range(sizes.limbs + 1)]
    return [
        *words,
        *(p.bit_length(), montgomery, reciprocal, shift),
        *(limb for value in multiples + radix_powers for limb in sizes.limbs_of(value)),
        *_nudge_table(p, low_floor),
        *_nudge_table(p, high_floor),
    ]
