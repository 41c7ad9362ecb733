"""Peers that are Python packages, and so run in this process."""

import ctypes
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from functools import partial, reduce
from importlib import import_module, metadata
from operator import mul
from typing import Any

import numpy as np

import zkpoly

from ..inputs import scratch_folder
from ..model import Task
from ..py_ecc_points import from_py_ecc, module_for, to_py_ecc
from ..timing import PythonSide, Side
from .base import MissingPeerError

Call = Callable[[], Any]

# The generators of BLS12-381, compressed, and G2's negation: the first byte holds the sign.
_G1 = (
    "97f1d3a73197d7942695638c4fa9ac0fc3688c4f9774b905"
    "a14e3a3f171bac586c55e83ff97a1aeffb3af00adb22c6bb"
)
_G2 = (
    "93e02b6052719f607dacd3a088274f65596bd0d09920b61ab5da61bbdc7f5049"
    "334cf11213945d57e5ac7d055d042b7e024aa2b2f08f0a91260805272dc51051"
    "c6e47ad4fa403b02b4510b647ae3d1770bac0326a805bbefd48056c8c121bdb8"
)
_MINUS_G2 = "b3" + _G2[2:]


def _flint(task: Task) -> Call:
    flint = import_module("flint")
    flint.ctx.threads = zkpoly.get_threads()
    p = task.inputs[0].field.order
    field = flint.fmpz_mod_ctx(p)
    ring = flint.fmpz_mod_poly_ctx(field) if p >> 64 else lambda values: flint.nmod_poly(values, p)
    f = ring(task.inputs[0].tolist())
    if task.call == "inverse":
        return lambda: f.inverse_series_trunc(f.length())
    if task.call == "evaluate":
        points = [field(x) for x in task.inputs[1].tolist()]
        return lambda: f.multipoint_evaluate(points)
    if task.call == "roots":
        return lambda: sorted(map(int, f.roots(multiplicities=False)))
    g = ring(task.inputs[1].tolist())
    if task.call == "compose":  # It has no call for series. This one is Brent and Kung's method.
        return partial(f.compose_mod, g, ring([0] * f.length() + [1]))
    calls = {"product": lambda: f * g, "division": lambda: divmod(f, g), "gcd": lambda: f.gcd(g)}
    return calls[task.call]


def _galois(task: Task) -> Call:
    # Unlike galois.ntt, this uses the array's own field, and does not look for another generator.
    array = task.inputs[0].to_galois()
    return lambda: np.fft.fft(array)


def _ckzg(task: Task) -> Call:
    ckzg = import_module("ckzg")
    # Cells use no curve point, so any well-formed set-up serves.
    points = [*[_G1] * 4096, _G2, *[_MINUS_G2] * 64, *[_G1] * 4096]
    path = scratch_folder() / "setup.txt"
    path.write_text("\n".join(["4096", "65", *points, ""]))
    setup = ckzg.load_trusted_setup(str(path), 0)
    blob = task.inputs[0].to_bytes("big")
    if task.call == "recovery":
        return _ckzg_recovery(ckzg, setup, list(task.raw_input), ckzg.compute_cells(blob, setup))
    return lambda: ckzg.compute_cells(blob, setup)


def _ckzg_recovery(ckzg: Any, setup: Any, indices: list[int], cells: list[bytes]) -> Call:
    """The binding always makes the proofs too. The C function skips them for a null pointer."""
    capsule = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)
    pointer_in = capsule(("PyCapsule_GetPointer", ctypes.pythonapi))
    recover = ctypes.CDLL(ckzg.__file__).recover_cells_and_kzg_proofs
    numbers = (ctypes.c_uint64 * len(indices))(*indices)
    given, out = (
        b"".join(cells[i] for i in indices),
        ctypes.create_string_buffer(sum(map(len, cells))),
    )

    def call() -> bytes:
        settings = ctypes.c_void_p(pointer_in(setup, b"KZGSettings"))
        if status := recover(out, None, numbers, given, ctypes.c_uint64(len(indices)), settings):
            raise RuntimeError(f"ckzg failed with status {status}")
        return out.raw

    return call


def _py_ecc(task: Task) -> Call:
    ecc = module_for(task.points[0].curve)
    points = [list(map(to_py_ecc, sequence)) for sequence in task.points]
    if task.call == "multiples":
        products = list(zip(points[0], task.inputs[0].tolist(), strict=True))
        affine = partial(from_py_ecc, task.points[0].curve)
        # `map` is lazy, so the results become affine only for the comparison, outside the timing.
        return lambda: map(affine, [ecc.multiply(P, k) for P, k in products])

    def pairing_check() -> bool:
        loops = (ecc.pairing(Q, P, final_exponentiate=False) for P, Q in zip(*points, strict=True))
        return bool(ecc.final_exponentiate(reduce(mul, loops)) == ecc.FQ12.one())

    return pairing_check


_PREPARE = {"python-flint": _flint, "galois": _galois, "ckzg": _ckzg, "py_ecc": _py_ecc}


@dataclass(frozen=True)
class LibraryPeer:
    prepare: Callable[[Task], Call]
    version: str

    def side(self, task: Task) -> AbstractContextManager[Side]:
        return nullcontext(PythonSide(self.prepare(task), task.inputs[0].field))


def load(name: str) -> LibraryPeer:
    try:
        return LibraryPeer(_PREPARE[name], metadata.version(name))
    except metadata.PackageNotFoundError:
        raise MissingPeerError(f"it needs `pip install {name}`") from None
