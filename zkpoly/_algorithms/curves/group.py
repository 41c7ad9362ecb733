"""A group of points, and how its points are packed."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from zkpoly._algorithms.vectors.arrays import flattened
from zkpoly._base.number_theory import invert
from zkpoly._kernel import Array, Kernel, affine, kernel_for
from zkpoly._kernel.affine import Affine

Booleans = NDArray[np.bool_]


class Twist(NamedTuple):
    """What the pairing needs to know of G2."""

    xi: affine.Quadratic  # Fq12 is Fq2[w] / (w^6 - xi), and xi is a + u for an integer a.
    divides_b: bool  # G2's b is G1's over xi if this is true, and times xi if not.
    loop: int  # the scalar of Miller's loop
    ends_with_frobenius: bool  # On a BN curve, two lines follow that loop.


@dataclass(frozen=True, eq=False)
class Group:
    """The r points of y^2 = x^3 + b that are multiples of the generator.

    A coordinate has `degree` parts, each modulo q. The whole curve has `cofactor` times r points.
    """

    name: str
    q: int
    r: int
    b: tuple[int, ...]
    generator: tuple[int, ...]
    cofactor: int = 1
    twist: Twist | None = None

    @property
    def degree(self) -> int:
        return len(self.b)

    @property
    def parts(self) -> int:
        """How many numbers make up a point."""
        return 2 * len(self.b)

    @property
    def kernel(self) -> Kernel:
        return kernel_for(self.q)

    def batch(self, numbers: Array) -> Array:
        """Views the numbers of points, one after another, as a row for each point."""
        return numbers.reshape(-1, self.parts, numbers.shape[-1])

    def from_plain(self, plain: Array) -> Array:
        return self.batch(self.kernel.scale(flattened(plain), self.kernel.radix))

    def to_plain(self, points: Array) -> Array:
        return self.batch(self.kernel.scale(flattened(points), invert(self.kernel.radix, self.q)))

    def pack(self, points: Sequence[Affine]) -> Array:
        numbers = [number for point in points for number in affine.to_parts(point, self.parts)]
        return self.from_plain(self.kernel.pack(numbers))

    def unpack(self, points: Array) -> list[Affine]:
        numbers, parts = self.kernel.unpack(flattened(self.to_plain(points))), self.parts
        return [affine.from_parts(numbers[i : i + parts]) for i in range(0, len(numbers), parts)]

    def concatenate(self, batches: Sequence[Array]) -> Array:
        return np.concatenate(batches, out=self.kernel.empty(self.parts, sum(map(len, batches))))


def is_infinity(points: Array) -> Booleans:
    """Whether each row is all zeros. One word settles that for nearly every other point."""
    mask: Booleans = points[:, -1, 0] == 0
    suspects = np.flatnonzero(mask)
    mask[suspects] = (points[suspects] == 0).all(axis=(1, 2))
    return mask
