"""Timing several sides by turns, so that a noisy machine slows them all alike."""

import gc
import math
import time
from collections.abc import Callable, Sequence
from typing import Any, Protocol

from zkpoly import Poly, Vector

MIN_TURNS, MAX_TURNS = 3, 30
SHORTEST_TURN = 0.01  # seconds; a quicker call is looped


class SelfVerified:
    """The answer of a prover with challenges of its own: its verifier has accepted its proof."""


class Side(Protocol):
    def time(self, loops: int) -> float:
        """The seconds that so many calls take."""

    def answer(self) -> bytes | SelfVerified:
        """The last result, as `encode` would give it, if it can be compared with ours."""


def encode(result: Any) -> bytes:
    """A result's elements as 32 little-endian bytes each. Bytes stand for themselves."""
    if isinstance(result, bytes):
        return result
    if isinstance(result, Poly):
        return encode(result.coeffs)
    if isinstance(result, Vector):
        is_wide = result.field.order.bit_length() > 248
        return result.to_bytes("little") if is_wide else encode(result.tolist())
    if isinstance(result, list | tuple):
        return b"".join(map(encode, result))
    if hasattr(result, "coeffs"):  # FLINT's polynomials
        return encode(result.coeffs())
    if getattr(result, "ndim", 0):  # galois's arrays
        return encode(result.tolist())
    return int(result).to_bytes(32, "little")


class PythonSide:
    """A call in this process."""

    def __init__(self, run: Callable[[], Any]) -> None:
        self._run = run
        self.result: Any = None

    def time(self, loops: int) -> float:
        self.result = None
        run = self._run
        gc.disable()  # As timeit does: a collection would walk the other sides' inputs.
        try:
            start = time.perf_counter()
            for _ in range(loops - 1):
                run()
            self.result = run()
            return time.perf_counter() - start
        finally:
            gc.enable()

    def answer(self) -> bytes:
        return encode(self.result)


def best_times(sides: Sequence[Side], budget: float) -> list[float]:
    """Each side's least time for one call. All have the same number of turns."""
    best = [math.inf] * len(sides)
    spent = [0.0] * len(sides)
    for turn in range(1, MAX_TURNS + 1):
        for i, side in enumerate(sides):
            loops = max(1, math.ceil(SHORTEST_TURN / best[i]))
            elapsed = side.time(loops)
            spent[i] += elapsed
            best[i] = min(best[i], elapsed / loops)
        if turn >= MIN_TURNS and max(spent) >= budget:
            break
    return best
