"""Recognises right results that a file writes in another notation."""

from typing import Any

from zkpoly._types.packed import unwrap
from zkpoly._types.poly import Poly
from zkpoly._types.vector import Vector

HIGHEST_FIRST = "with the highest coefficient first"


def notation(stated: dict[str, Any] | None, right: dict[str, Any], p: int) -> list[str] | None:
    """Phrases for what turns the right results into the stated ones, or None if nothing does."""
    if stated is None:
        return None
    if stated == right:
        return []
    for phrase, factor in {"": 1, **montgomery_factors(p)}.items():
        phrases = [phrase] if phrase else []
        pairs = [(stated[key], _times(value, factor, p)) for key, value in right.items()]
        if all(theirs == ours for theirs, ours in pairs):
            return phrases
        if all(_is_reversal(theirs, ours) for theirs, ours in pairs):
            return [*phrases, HIGHEST_FIRST]
    return None


def reversed_inputs(inputs: dict[str, Any]) -> dict[str, Any]:
    """What the inputs mean if their coefficients are written highest first."""
    return {
        key: value[::-1] if key == "coeffs" else _reversed(value) for key, value in inputs.items()
    }


def montgomery_factors(p: int) -> dict[str, int]:
    return {f"in Montgomery form (times 2^{bits})": 2**bits % p for bits in _radix_bits(p)}


def _radix_bits(p: int) -> list[int]:
    """Libraries round p up to words of 32 or 64 bits, or keep 256 bits for every smaller prime."""
    return sorted({-(-p.bit_length() // word) * word for word in (32, 64, 256)}) if p > 2 else []


def _times(value: Any, factor: int, p: int) -> Any:
    if isinstance(value, int):
        return value * factor % p
    return value * factor if isinstance(value, (Poly, Vector)) else value


def _reversed(value: Any) -> Any:
    return Poly(unwrap(value)[0], value.coeffs[::-1]) if isinstance(value, Poly) else value


def _is_reversal(stated: Any, right: Any) -> bool:
    # A file may pad a polynomial at its top. Reversed, those zeros are a factor X^k, which the
    # next reversal drops.
    return bool(_reversed(stated) == _reversed(_reversed(right)))
