"""The memory that each work states, and that the manual promises, against the arrays it holds."""

import random
import weakref
from math import prod

import numpy as np
import pytest
from graphs import outputs_of

from zkpoly import BN254 as F
from zkpoly import Column, Domain, Vector, vanishing_quotient
from zkpoly._algorithms.points.coset import Coset
from zkpoly._compiler.check import Check
from zkpoly._compiler.evaluate import ValuesOnDomain
from zkpoly._compiler.expansion import Expansion
from zkpoly._compiler.jobs import Output, Totals, job_of
from zkpoly._compiler.quotient import Quotient

pytestmark = pytest.mark.usefixtures("batches_on_any_domain")

ROWS = 256


@pytest.fixture
def peak_columns(force_backend, monkeypatch):
    """Gives the most that a call holds at once in new arrays of a native kernel, in columns."""
    force_backend("portable")
    kernel, alive, held = type(Domain(F, 1)._coset.kernel), {}, []

    def counted(make):
        def maker(*arguments):
            array = make(*arguments)
            if not isinstance(array.base, np.ndarray) and id(array) not in alive:
                alive[id(array)] = prod(array.shape[:-1]) / ROWS
                weakref.finalize(array, alive.pop, id(array))
                held.append(sum(alive.values()))
            return array

        return maker

    def peak(call):
        with monkeypatch.context() as patch:
            for name in "empty", "transform", "cyclic_product", "add", "add_scaled", "scale":
                patch.setattr(kernel, name, counted(getattr(kernel, name)))
            permuted = counted(Coset.permuted)
            patch.setattr(Coset, "permuted", lambda c, v: permuted(c, v) if c.bit_reversed else v)
            call()
        return max(held, default=0)

    return peak


def random_values(count):
    return [Vector.random(F, ROWS, seed=seed) for seed in range(count)]


WORKS = {
    "check": lambda coset: Check(coset, first_only=False),
    "quotient": lambda coset: Quotient(coset, first_only=True, most_pieces=32),
    "values": ValuesOnDomain,
    "expansion": Expansion,
}


@pytest.mark.parametrize("make", WORKS.values(), ids=WORKS)
@pytest.mark.parametrize("order", ["natural", "bit-reversed"])
@pytest.mark.parametrize("degree", [2, 8])
def test_a_work_states_about_what_it_holds(peak_columns, make, order, degree):
    H, values = Domain(F, ROWS, order=order), random_values(degree)
    constraint = prod(Column(H, v) for v in values) - Column(H, prod(values))
    work = make(H._coset)
    job = job_of(work, [Output(*outputs_of(H, [constraint]))], [])
    peak, stated = peak_columns(lambda: work.add(Totals({}, {}), job.parts)), work.memory_of_batch
    assert peak - 1 <= stated(job.parts) <= 2 * peak + 4


@pytest.mark.parametrize(("reach", "most_copies"), [(3, 0.25), (400, 2.05)])
def test_the_memory_of_a_wide_circuit(peak_columns, reach, most_copies):
    H, chance = Domain(F, ROWS), random.Random(1)
    first = Column.lagrange(H, 0)
    columns = [Column(H, Vector.concat([[0], v[1:]])) for v in random_values(400)]

    def near(i):
        return columns[(i + chance.randrange(reach)) % 400]

    gates = {i: first * (columns[i // 2] * near(i // 2) - near(i // 2)) for i in range(800)}
    peak = peak_columns(lambda: vanishing_quotient(gates, H, challenge=3))
    assert 10 < peak < most_copies * 400
