"""Primes at the edges of the native representation, and plain-integer references."""

import random
from functools import lru_cache

from zkpoly._kernel import Transform

EDGE_PRIMES = {
    "two spare bits": 0x30644E72E131A029B85045B68181585D2833E84879B9709143E1F593F0000001,
    "one spare bit": 0x73EDA753299D7D483339D80809A1D80553BDA402FFFE5BFEFFFFFFFF00000001,
    "just below 2^256": 2**256 - 43 * 2**32 + 1,
    "just above 2^255": 2**255 + 137 * 2**32 + 1,
    # Up to here, a transform leaves its values unreduced between the passes.
    "just below 2^253": 2**253 - 70 * 2**32 + 1,
    # The quotient of a reduction is estimated from the top limb from 2^216 on.
    "just above 2^216": 2**216 + 281 * 2**32 + 1,
    "just below 2^216": 2**216 - 40 * 2**32 + 1,
    # A prime with no bit in the top limb is reduced by a product, which skips its empty limbs.
    "just above 2^208": 2**208 + 60 * 2**32 + 1,
    "just below 2^208": 2**208 - 18 * 2**32 + 1,
    "just above 2^156": 2**156 + 84 * 2**32 + 1,
    "one word": 2**64 - 2**32 + 1,
    # 2^52, 2^104 and so on are nearly p here, which makes that product as large as can be.
    "large rows": 67404 * 2**22 + 1,
    "tiny": 65537,
}

BW6_761 = 0x1AE3A4617C510EAC63B05C06CA1493B1A22D9F300F5138F1EF3622FBA094800170B5D44300000008508C00000000001  # noqa: E501
# These take six words and eight limbs. Their thresholds at 2^380, 2^372 and 2^364 match those at
# 2^253, 2^216 and 2^208 for four words.
WIDE_PRIMES = {
    "wide, just below 2^384": 2**384 - 369 * 2**32 + 1,
    "wide, just above 2^380": 2**380 + 506 * 2**32 + 1,
    "wide, just below 2^380": 2**380 - 235 * 2**32 + 1,
    "wide, 377 bits": BW6_761,
    "wide, just above 2^372": 2**372 + 141 * 2**32 + 1,
    "wide, just below 2^372": 2**372 - 360 * 2**32 + 1,
    "wide, just above 2^364": 2**364 + 12 * 2**32 + 1,
    "wide, just below 2^364": 2**364 - 360 * 2**32 + 1,
    "wide, 300 bits": 2**300 - 9 * 2**32 + 1,
    "wide, just above 2^256": 2**256 + 206 * 2**32 + 1,
}
ALL_PRIMES = EDGE_PRIMES | WIDE_PRIMES


def words_of(p):
    return 4 if p < 2**256 else 6


def limb_count(p):
    return 5 if p < 2**256 else 8


def randoms(p, count, seed=0):
    generator = random.Random(seed)
    return [generator.randrange(p) for _ in range(count)]


def spec_of(p, size, **options):
    non_residue = next(g for g in range(2, p) if pow(g, (p - 1) // 2, p) != 1)
    return Transform(size, pow(non_residue, (p - 1) // size, p), **options)


def _fft(values, root, p):
    if len(values) == 1:
        return values
    even, odd = (_fft(values[i::2], root * root % p, p) for i in (0, 1))
    power = 1
    for i in range(len(odd)):
        odd[i], power = odd[i] * power % p, power * root % p
    return [(e + sign * o) % p for sign in (1, -1) for e, o in zip(even, odd, strict=True)]


def reference_transform(p, spec, values):
    return list(_reference_transform(p, spec, tuple(values)))


@lru_cache(maxsize=4096)  # each back end asks for the same ones
def _reference_transform(p, spec, values):
    size, bits = spec.size, spec.size.bit_length() - 1
    values = list(values) + [0] * (size - len(values))

    def ordered(items):
        if not spec.bit_reversed:
            return items
        return [items[int(f"{i:0{bits}b}"[::-1], 2)] for i in range(size)]

    def shifted(items, first, ratio):
        for item in items:
            yield item * first % p
            first = first * ratio % p

    if not spec.inverse:
        return ordered(_fft(list(shifted(values, 1, spec.offset)), spec.root, p))
    sums = _fft(ordered(values), pow(spec.root, -1, p), p)
    return list(shifted(sums, pow(size, -1, p), pow(spec.offset, -1, p)))
