"""How the sequences that a user gives become arrays of the kernel."""

from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from zkpoly._fields.arguments import item_residue, items_of, no_sequence
from zkpoly._fields.galois_types import GaloisArray
from zkpoly._fields.named import check_same_field
from zkpoly._kernel import Array, Kernel
from zkpoly._types.mask import Mask


def pack_numpy_array(kernel: Kernel, values: NDArray[Any]) -> Array:
    """Packs a 1-D array of galois or NumPy. It may hold integers, booleans, objects or strings."""
    if values.ndim == 0:
        raise no_sequence(values, "scalars")
    if isinstance(values, GaloisArray):
        check_same_field(kernel.modulus, type(values).order)
        values = values.view(np.ndarray)
    if values.ndim != 1:
        raise ValueError(f"expected a 1-D array, not one of shape {values.shape}")
    if values.dtype.kind not in "biuOUT":
        raise TypeError(f"expected an array of integers, not of {values.dtype}")
    # The kernel reads unsigned machine words directly. Other subclasses go item by item, as their
    # memory may not be all that they mean: a masked array hides some of it.
    is_plain = type(values) is np.ndarray or isinstance(values, Mask)
    if is_plain and values.dtype.kind in "biu" and not (values < 0).any():
        return kernel.pack_words(values.astype(np.uint64, copy=False))
    return kernel.pack(items_of(values.tolist(), "scalars"), partial(item_residue, kernel.modulus))


def check_distinct(kernel: Kernel, points: Array) -> None:
    """Raises a ValueError that names the first repeated point, if there is one."""
    values = kernel.unpack(points)
    if len(set(values)) == len(values):
        return
    first_index: dict[int, int] = {}
    for index, x in enumerate(values):
        if x in first_index:
            raise ValueError(f"the point {x} is repeated, at indices {first_index[x]} and {index}")
        first_index[x] = index
