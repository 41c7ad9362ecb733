"""Transforms of any size, between coefficients and the values at offset * root^i.

A small odd factor q is split off. Every q-th point lies on a coset of n / q points, where
X^(n / q) is a constant c. So f is reduced modulo each X^(n / q) - c, and transformed onto that
coset. The kernel applies an offset at almost no cost, which saves the pass of twiddle factors.
"""

from zkpoly._algorithms import cutoffs
from zkpoly._algorithms.points.bluestein import chirp_transform
from zkpoly._algorithms.points.odd_butterfly import butterfly
from zkpoly._algorithms.vectors.arrays import as_rows, fitted
from zkpoly._base.number_theory import invert, power
from zkpoly._kernel import Array, Kernel, Transform


def transform(
    kernel: Kernel,
    spec: Transform,
    data: Array,
    times: Array | None = None,
    out: Array | None = None,
) -> Array:
    """`Kernel.transform` for any size. Only a power of two takes a batch or bit reversal."""
    if spec.size.bit_count() == 1:
        return kernel.transform(spec, data, times, out)
    out = kernel.empty(spec.size) if out is None else out
    data = data if times is None else kernel.multiply(data, times)
    if (radix := _small_radix(spec.size)) is None:
        return chirp_transform(kernel, spec, data, out)
    p, length = kernel.modulus, spec.size // radix
    inner = spec._replace(size=length, root=power(spec.root, radix, p))
    cosets = [inner._replace(offset=spec.offset * power(spec.root, i, p) % p) for i in range(radix)]
    # Coset i has c = shift unity^i. So residue i is the sum of piece j times shift^j unity^(i j).
    shift, unity = power(spec.offset, length, p), power(spec.root, length, p)
    residues = kernel.empty(length, radix)
    if spec.inverse:
        for i, coset in enumerate(cosets):
            transform(kernel, coset, data[i::radix], out=residues[i])
        factors = [invert(radix * power(shift, j, p), p) for j in range(radix)]
        program = butterfly(p, radix, invert(unity, p), "outputs")
        kernel.run(program, list(residues), length, list(as_rows(out, length)), factors)
        return out
    factors = [power(shift, j, p) for j in range(radix)]
    program = butterfly(p, radix, unity, None if shift == 1 else "inputs")
    pieces = as_rows(fitted(kernel, data, spec.size), length)
    kernel.run(program, list(pieces), length, list(residues), factors)
    for i, coset in enumerate(cosets):
        transform(kernel, coset, residues[i], out=out[i::radix])
    return out


def _small_radix(size: int) -> int | None:
    """The odd factor to split off, or None if Bluestein's method is better.

    The radix-2 transforms that remain must be long enough. One pass of 9 beats two passes of 3.
    """
    largest_power_of_two = size & -size
    if largest_power_of_two < cutoffs.MIXED_RADIX_LENGTH:
        return None
    return next((q for q in (9, *range(3, cutoffs.LARGEST_RADIX + 1, 2)) if size % q == 0), None)
