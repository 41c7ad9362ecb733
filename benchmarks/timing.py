"""Timing several sides by turns, so that a noisy machine slows them all alike."""

import gc
import math
import time
from collections.abc import Callable, Sequence
from typing import Any, Protocol

from zkpoly import Poly, Vector
from zkpoly.curves import Point, Points

from .inputs import exchanged_bytes, own_bytes, point_bytes
from .model import MAX_TURNS, MIN_TURNS, Field

SHORTEST_TURN = 0.01  # seconds; a quicker call is looped


class SelfVerified:
    """The answer of a prover with challenges of its own: its verifier has accepted its proof."""


class Side(Protocol):
    def time(self, loops: int) -> float:
        """The seconds that so many calls take."""

    def answer(self) -> bytes | SelfVerified:
        """The last result, as `encode` would give it, if it can be compared with ours."""


def encode(result: Any, width: int) -> bytes:
    """A result's elements as `width` little-endian bytes each. Bytes stand for themselves."""
    if isinstance(result, bytes):
        return result
    if isinstance(result, Point | Points):
        return point_bytes(result)
    if isinstance(result, Poly):
        return encode(result.coeffs, width)
    if isinstance(result, Vector):
        if own_bytes(result.field) == width:
            return result.to_bytes("little")
        return encode(result.tolist(), width)
    if isinstance(result, list | tuple | map):
        return b"".join(encode(item, width) for item in result)
    if hasattr(result, "coeffs"):  # FLINT's polynomials
        return encode(result.coeffs(), width)
    if getattr(result, "ndim", 0):  # galois's arrays
        return encode(result.tolist(), width)
    return int(result).to_bytes(width, "little")


class PythonSide:
    """A call in this process, whose result lies in `field`."""

    def __init__(self, run: Callable[[], Any], field: Field) -> None:
        self._width = exchanged_bytes(field)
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
        return encode(self.result, self._width)


def best_times(sides: Sequence[Side], budget: float, turns: int = MIN_TURNS) -> list[float]:
    """Each side's least time for one call. All have the same number of turns, `turns` or more."""
    best = [math.inf] * len(sides)
    spent = [0.0] * len(sides)
    for turn in range(1, MAX_TURNS + 1):
        for i, side in enumerate(sides):
            loops = max(1, math.ceil(SHORTEST_TURN / best[i]))
            elapsed = side.time(loops)
            spent[i] += elapsed
            best[i] = min(best[i], elapsed / loops)
        if turn >= turns and max(spent) >= budget:
            break
    return best
