"""Prints, as JSON, what ordinary uses of galois's arrays give before and after `zkpoly.GF`.

test_other_programs.py runs it in a process of its own, as a class stays extended for good.
"""

import collections
import copy
import hashlib
import inspect
import io
import json
import math
import operator
import pickle
import pprint
import pydoc
import re
import sys
import warnings
import weakref

import galois
import numpy as np
import pandas as pd
from galois_outcomes import FIELDS, described

MODULES = [collections, copy, galois, hashlib, inspect, io, json, math, operator, pickle, pprint]
MODULES += [pydoc, weakref]
NAMES = {module.__name__: module for module in MODULES} | {"np": np, "pd": pd}

# `x` stands for each of the scalar `z`, the array `a` and the matrix `A`.
USES = """
pd.Series(x)
pd.DataFrame(x)
pd.DataFrame({"k": [0, 1, 0, 1], "v": x})
pd.Index(x)
pd.array(x)
pd.Categorical(x)
pd.unique(x)
pd.factorize(x)
pd.isna(x)
pd.to_numeric(x)
pd.api.types.infer_dtype(x)
pd.api.types.is_list_like(x)
pd.Series([1, 2, 3]).isin(x)
pd.Series(a).isin([1, 3])
pd.Series(a).value_counts()
pd.Series(a).sort_values()
pd.Series(a).drop_duplicates()
pd.Series(a).astype(str)
pd.Series(a).duplicated()
pd.Series(a).rank()
pd.Series(a).nunique()
pd.Series(a).mode()
pd.DataFrame(A).isin([1])
pd.DataFrame(A).to_html()
pd.Series(a).max()
pd.Series(a) == pd.Series(a[::-1])
pd.Series(a[::2])
pd.Series(list(a))
pd.Series(range(4), index=a).loc[3]
pd.DataFrame(A.T).to_csv()
pd.DataFrame(A).to_dict()
pd.DataFrame(A).to_numpy()
pd.DataFrame({"k": a, "v": range(4)}).groupby("k").sum()
pd.DataFrame({"k": a}).merge(pd.DataFrame({"k": a}))
pd.concat([pd.Series(a), pd.Series(a)])
pd.util.hash_array(np.asarray(a)).tolist()
pd.testing.assert_series_equal(pd.Series(a), pd.Series(a))
pickle.loads(pickle.dumps(pd.Series(a)))
np.array(x)
np.asarray(x, dtype=object)
np.asanyarray(x)
np.ascontiguousarray(x)
np.atleast_2d(x)
np.array([x, x])
np.stack([x, x])
np.append(x, x)
np.tile(x, 2)
np.repeat(x, 2)
np.flip(x)
np.broadcast_to(x, (3, *x.shape))
np.zeros_like(x)
np.full(x.shape, z)
np.where(x == 3, x, x)
np.unique(x)
np.isin(x, a)
np.count_nonzero(x)
np.argmax(x)
np.max(x)
np.sum(x)
np.prod(x)
np.cumprod(x)
np.dot(x, x)
np.square(x)
np.power(x, 3)
np.power(x, np.array([2, 3]))
np.bitwise_xor(x, 1)
np.array_equal(x, x)
np.shares_memory(x, x)
np.array2string(x)
np.vectorize(int, otypes=[object])(x)
[int(item) for item in np.nditer(x, ["refs_ok"])]
np.testing.assert_array_equal(x, x)
np.testing.assert_equal(x, x)
np.save(file := io.BytesIO(), x) or np.load(io.BytesIO(file.getvalue()), allow_pickle=True)
np.savetxt(file := io.StringIO(), x, fmt="%s") or file.getvalue()
np.arange(9)[:z]
np.eye(4, k=z)
np.polyval([1, 2], z)
np.isclose(x, x)
np.allclose(x, x)
x.tolist(), x.nbytes, x.strides, x.T, x.flatten(), x.copy(), x.view(np.ndarray), list(x.flat)
x.astype(F.dtypes[-1])
copy.copy(x), copy.deepcopy([x, x])
[pickle.loads(pickle.dumps(x, protocol)) for protocol in range(6)]
[pickle.dumps(x, protocol).hex() for protocol in range(6)]
pickle.loads(pickle.dumps(x, 5, buffer_callback=(kept := []).append), buffers=kept)
pickle.loads(pickle.dumps(F)) is F
weakref.ref(x)() is x
"shape" in dict(inspect.getmembers(x))
"order" in dict(inspect.getmembers(type(F))), "dot" in dir(F)
[name for name in dir(x) if not name.startswith("_")]
[hasattr(x, name) for name in ("shape", "__array_interface__", "__len__", "missing")]
hasattr(x, "data")
inspect.getdoc(F.tobytes), inspect.getdoc(F.data), F.__add__.__name__
"order" in pydoc.render_doc(F.tobytes)
isinstance(x, collections.abc.Hashable), isinstance(x, collections.abc.Iterable)
str(x), repr(x), ascii(x), pprint.pformat([x]), "%s %r" % (x, x), f"{x} {x!r} {x!s:>9}"
format(x, "s"), format(x, ">9s"), format(x, "!r")
format(x, "04x")
format(x, ">9")
"%d" % x
json.dumps(x, default=lambda value: value.tolist())
int(x), float(x), bool(x)
hash(x)
hex(x)
list(x), list(reversed(x)), z in x
sorted(a), max(a), math.prod(a), sum(a, F(0))
x + x, x - z, z * x, x / z, x // z, x % z, 2 * x, -x, x**-2, x == z, x != 3, x < z
x & 1, x | 1, x >> 1, x ^ a[1:2]
x + 1
x ^ 1
1 ^ x
x == -1
x ** np.uint64(2)
pow(x, 2, F.order)
pow(x, 2, 5)
operator.imul(x, z), x
exec("x *= z", {"x": x, "z": z}), x
galois.Poly(a)(x)
bytes(x) == x.view(np.ndarray).tobytes()
x.tobytes() == x.view(np.ndarray).tobytes()
len(hashlib.sha256(x).digest())
io.BytesIO().write(x)
len(b"".join([x]))
len(bytearray(x))
memoryview(x).shape
x.data.shape
np.frombuffer(x, np.uint8).shape
""".strip().split("\n")


def shown(value):
    if isinstance(value, (list, tuple)):
        return [shown(item) for item in value]
    if isinstance(value, (pd.Series, pd.DataFrame)):
        return [repr(value), repr(value.dtypes), described(value.to_numpy())]
    return described(value)


def outcome(use, F, subject):
    names = NAMES | {"F": F, "z": F(3), "a": F([3, 1, F.order - 1, 3]), "A": F([[1, 2], [3, 4]])}
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            result = {"gives": shown(eval(use, names | {"x": names[subject]}))}
        except Exception as error:
            result = {"raises": "TypeError" if isinstance(error, TypeError) else repr(type(error))}
    return result | {"warns": sorted({warning.category.__name__ for warning in caught})}


def outcomes(F):
    return {
        use: {x: outcome(use, F, x) for x in ("zaA" if re.search(r"\bx\b", use) else "a")}
        for use in USES
    }


def main():
    fields = {}
    for name in "bn254", "babybear":
        p, generator = FIELDS[name]
        fields[name] = galois.GF(
            p, 1, primitive_element=generator, verify=False, compile="python-calculate"
        )
    before = {name: outcomes(F) for name, F in fields.items()}
    assert "zkpoly" not in sys.modules
    import zkpoly

    assert all(zkpoly.GF(name) is F for name, F in fields.items())
    print(json.dumps([before, {name: outcomes(F) for name, F in fields.items()}]))


if __name__ == "__main__":
    main()
