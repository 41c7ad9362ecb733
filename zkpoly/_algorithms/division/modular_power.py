"""Powers modulo a polynomial, by repeated squaring with one inverse of the modulus."""

from zkpoly._algorithms.division.fastest import Reducer
from zkpoly._algorithms.division.half_gcd import extended_gcd
from zkpoly._algorithms.multiplication.terms import multiply
from zkpoly._algorithms.vectors.arrays import trimmed
from zkpoly._base.number_theory import invert
from zkpoly._kernel import Array, Kernel


def power_modulo(kernel: Kernel, f: Array, exponent: int, g: Array) -> Array:
    """f^exponent modulo g, trimmed. The last term of g must not be zero."""
    reducer = Reducer(kernel, g, reused=True)

    def reduced(h: Array) -> Array:
        return trimmed(kernel, reducer.divide(h)[1])

    f = reduced(f if exponent else kernel.one)
    if exponent < 0 and len(g) > 1:
        f = reduced(_inverse_modulo(kernel, f, g))
    result = f
    for bit in f"{abs(exponent):b}"[1:]:  # The leading bit gave the first f.
        result = reduced(multiply(kernel, result, result))
        if bit == "1":
            result = reduced(multiply(kernel, result, f))
    return result


def _inverse_modulo(kernel: Kernel, f: Array, g: Array) -> Array:
    common, _, cofactor = extended_gcd(kernel, g, f)
    if (degree := kernel.trimmed_length(common) - 1) > 0:
        raise ZeroDivisionError(
            f"the base has no inverse: it shares a factor of degree {degree} with the modulus"
        )
    return kernel.scale(cofactor, invert(kernel.item(common, 0), kernel.modulus))
