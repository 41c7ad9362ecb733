"""Prints, as JSON, what galois gives for thousands of operations. test_scalars.py runs it twice.

With the argument "extended", zkpoly first adds its methods to the classes. Otherwise zkpoly is
never imported. An operation that raises is listed with the name of its error.

galois takes seconds to compile a small field's arithmetic. So only the operators of GF(17) are
compiled, and the rest runs in Python, unless the variable COMPILE_EVERY_FIELD is set.
"""

import copy
import json
import operator
import os
import pickle
import sys
import warnings
from fractions import Fraction

import galois
import gmpy2
import numpy as np

BN = 21888242871839275222246405745257275088548364400416034343698204186575808495617
FIELDS = {"bn254": (BN, 5), "17": (17, 3), "257": (257, 3), "babybear": (15 * 2**27 + 1, 31)}
COMPILE_EVERY_FIELD = "COMPILE_EVERY_FIELD" in os.environ

BINARY = ["add", "sub", "mul", "truediv", "floordiv", "mod", "pow"]
OPERATORS = {
    **{name: getattr(operator, name) for name in [*BINARY, "eq", "ne", "lt"]},
    **{f"i{name}": getattr(operator, f"i{name}") for name in BINARY},
    "divmod": divmod,
    "np.add": np.add,
    "np.multiply": np.multiply,
}


class Deferred:
    """An integer-like object that asks NumPy to leave the operators to it."""

    __array_ufunc__ = None

    def __index__(self):
        return 2

    def __radd__(self, other):
        return "deferred"

    __rmul__ = __rsub__ = __rtruediv__ = __radd__


def described(value):
    """The value, its class and its dtype, in a form that JSON holds."""
    if isinstance(value, (list, tuple)):
        return [described(item) for item in value]
    if isinstance(value, galois.Poly):
        return ["Poly", described(value.coeffs)]
    if isinstance(value, (np.ndarray, np.generic)):
        return [type(value).__name__, str(value.dtype), repr(value.tolist())]
    return "Deferred" if isinstance(value, Deferred) else repr(value)


def outcome(function, *arguments):
    try:
        result = function(*arguments)
    except Exception as error:
        return {"error": type(error).__name__}
    # The arguments come too, as an operator may change one, or return one itself.
    return {"gives": described([result, arguments, [result is x for x in arguments]])}


def read_only(array):
    array.flags.writeable = False
    return array


def elements(F):
    p = F.order
    return {
        "zero": lambda: F(0),
        "scalar": lambda: F(p - 2),
        "wide scalar": lambda: F(p - 3, dtype=F.dtypes[-1]),
        "read-only scalar": lambda: read_only(F(5)),
        "view": lambda: F([4, p - 1])[1, ...],
        "array": lambda: F([3, p - 1]),
        "array of one": lambda: F([7]),
    }


def other_operands(F):
    p = F.order
    integers = [0, 3, -1, p, p + 2, 2**300, True, False]
    # With NumPy 1, galois multiplies by a uint64 in floats, so a product above 2^53 is wrong.
    integers += [np.uint8(3), np.int64(-2), np.uint64(2**21 + 1), gmpy2.mpz(3)]
    others = [np.True_, 2.0, Fraction(1, 2), None, Deferred(), np.array(3), np.array([2, -3])]
    return {
        **{f"integer {type(x).__name__} {x}": lambda x=x: x for x in integers},
        **{f"other {described(x)}": lambda x=x: copy.copy(x) for x in others},
        "list": lambda: [1, 2],
        "polynomial": lambda: galois.Poly([1, 2], field=F),
        "another field": lambda: galois.GF(2**64 - 2**32 + 1, primitive_element=7, verify=False)(3),
        "another generator": lambda: twin(F)(3),
    }


def twin(F):
    inverse = pow(int(F.primitive_element), -1, F.order)
    return galois.GF(
        F.order, 1, primitive_element=inverse, verify=False, compile="python-calculate"
    )


def operator_outcomes(F):
    ours, others = elements(F), other_operands(F)
    if F.ufunc_mode != "python-calculate" and not COMPILE_EVERY_FIELD:
        del others["polynomial"]  # Its operators are the slowest to compile.
    pairs = [(a, b) for a in ours for b in [*ours, *others]]
    pairs += [(a, b) for a in others for b in ours]
    make = ours | others
    for name, function in OPERATORS.items():
        for left, right in pairs:
            # Python would compute an integer's power, or repeat a list, for as long as it takes.
            if left in others and ("pow" in name or (left == "list" and "mul" in name)):
                continue
            yield f"{name} | {left} | {right}", outcome(function, make[left](), make[right]())
    unary = [operator.neg, operator.pos, operator.index, int, bool, hash, repr, str, len]
    unary += [copy.copy, copy.deepcopy, np.reciprocal, np.square, np.sum, np.prod]
    for name, element in ours.items():
        for function in unary:
            yield f"{function.__name__} | {name}", outcome(function, element())
        for protocol in 2, 5:
            data = pickle.dumps(element(), protocol)
            yield f"pickle {protocol} | {name}", outcome(pickle.loads, data)


def function_outcomes(F):
    p = F.order
    f, g = galois.Poly([3, 0, p - 1, 5], field=F), galois.Poly([2, 7], field=F)
    A, b = F([[2, 1, 0], [1, p - 1, 4], [0, 5, 3]]), F([1, 2, p - 3])
    calls = {
        "arithmetic": lambda: (f + g, f - g, f * g, f**3, divmod(f, g), -f, pow(f, 9, g)),
        "evaluation": lambda: (f(F(3)), f(3), f(b), f(g), f(A, elementwise=False)),
        "derivative": f.derivative,
        "roots": lambda: galois.Poly.Roots(b, field=F),
        "gcd": lambda: (galois.gcd(f * g, g * g), galois.egcd(f, g)),
        "lagrange_poly": lambda: galois.lagrange_poly(b, F([5, 0, 1])),
        "products": lambda: (A @ b, A @ A, np.dot(b, b), np.outer(b, b), np.trace(A)),
        "inverse": lambda: (np.linalg.inv(A), np.linalg.solve(A, b), np.linalg.det(A)),
        "elimination": lambda: (A.row_reduce(), A.plu_decompose(), A[:2].null_space()),
        "rank": lambda: np.linalg.matrix_rank(A),
        "characteristic_poly": A.characteristic_poly,
        "square root": lambda: (np.sqrt(F([4, 9])), F(4).is_square()),
        "ranges": lambda: (F.Range(F(1), F(5)), F.Random(3, high=F(9), seed=1)),
        "Vandermonde": lambda: F.Vandermonde(F(2), 2, 3),
        "conversions": lambda: (F([F(1), F(2)]), F(F(3)), np.array([F(1), F(2)]), np.asarray(b)),
        "rearranging": lambda: (np.concatenate([b, b]), np.roll(b, 1), np.sort(b), np.cumsum(b)),
        "positions": lambda: (np.argsort(b).tobytes(), bytes(np.argsort(b))),
        "buffer of positions": lambda: memoryview(np.argsort(b)).tolist(),
    }
    if F.dtypes != [np.object_]:
        calls["bytes"] = lambda: (bytes(b), bytes(A.T), b.tobytes(), b[0].tobytes(), A.tobytes("F"))
        calls["buffers"] = lambda: (memoryview(b).tolist(), memoryview(b[2]).tobytes())
    for name, call in calls.items():
        yield f"function | {name}", outcome(call)


def main():
    warnings.simplefilter("ignore")
    outcomes = {}
    for name, (p, generator) in FIELDS.items():
        mode = "auto" if COMPILE_EVERY_FIELD or p == 17 else "python-calculate"
        F = galois.GF(p, 1, primitive_element=generator, verify=False, compile=mode)
        if sys.argv[1:] == ["extended"]:
            import zkpoly

            assert zkpoly.GF(p) is F
        outcomes[name] = dict(operator_outcomes(F))
        F.compile("auto" if COMPILE_EVERY_FIELD else "python-calculate")
        with warnings.catch_warnings():
            warnings.simplefilter("error", UserWarning)
            outcomes[name] |= function_outcomes(F)
    assert ("zkpoly" in sys.modules) == (sys.argv[1:] == ["extended"])
    print(json.dumps(outcomes))


if __name__ == "__main__":
    main()
