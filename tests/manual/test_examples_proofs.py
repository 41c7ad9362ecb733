"""The Spartan, STARK and lookup examples reject every tampered part, and a cheating prover."""

import lookup
import pytest
import spartan
import stark
from curve import throwaway_powers
from py_arkworks_bls12381 import G1Point

from zkpoly import Poly, Vector, circom


def variants(part):
    """The part, with one item changed in each way."""
    if isinstance(part, (list, Vector)):
        for i in {0, len(part) // 2, len(part) - 1}:
            item = part[i] if isinstance(part, list) else int(part[i])
            for other in variants(item):
                items = [*part[:i], other, *part[i + 1 :]]
                yield items if isinstance(part, list) else Vector(part.field, items)
    elif isinstance(part, tuple):
        for name, value in part._asdict().items():
            yield from (part._replace(**{name: other}) for other in variants(value))
    elif isinstance(part, Poly):
        yield part + Poly(part.field, [0, 1, -1])  # with the same values at 0 and 1
    elif isinstance(part, bytes):
        yield part[::-1]
    else:
        yield part + (G1Point() if isinstance(part, G1Point) else 1)


def remainder_dropped(numerator, domain, challenge=1):
    parts = numerator.values() if isinstance(numerator, dict) else [numerator]
    return domain.divide_by_vanishing(Poly.combine([e.to_poly() for e in parts], challenge))[0]


def test_spartan(monkeypatch):
    circuit = circom.read_r1cs(spartan.CIRCUITS / "cubic.r1cs")
    witness = circom.read_witness(spartan.CIRCUITS / "cubic.wtns")
    key, public = spartan.setup(circuit), witness[1 : circuit.num_public + 1]
    proof = spartan.prove(key, witness)
    assert spartan.verify(key, public, proof)
    assert {spartan.verify(key, public, other) for other in variants(proof)} == {False}

    wrong = witness + (witness == witness[-1])
    with pytest.raises(ValueError, match="it fails"):
        spartan.prove(key, wrong)
    monkeypatch.setattr(circom.R1CS, "failing_constraints", lambda *_: [])
    assert not spartan.verify(key, public, spartan.prove(key, wrong))


def test_stark(monkeypatch):
    monkeypatch.setattr(stark, "QUERIES", 1)
    a, b, p = 1, 1, stark.F.order
    for _ in range(stark.ROWS - 1):
        a, b = b, (a * b * b + 1) % p
    trace = stark.make_trace()
    proof = stark.prove(trace, b)
    assert stark.verify(b, proof)
    assert {stark.verify(b, other) for other in variants(proof)} == {False}

    monkeypatch.setattr(stark, "vanishing_quotient", remainder_dropped)
    assert stark.verify(b, stark.prove(trace, b))
    assert not stark.verify(b + 1, stark.prove(trace, b + 1))


def test_lookup(monkeypatch):
    table, (powers, tau_g2) = Vector(lookup.F, [5, 6, 6, 9]), throwaway_powers(8)
    proof = lookup.prove(powers, tau_g2, table, table[[3, 1, 1, 0]])
    assert lookup.verify(tau_g2, table, proof)
    assert {lookup.verify(tau_g2, table, other) for other in variants(proof)} == {False}
    assert not lookup.verify(tau_g2, table + 1, proof)

    monkeypatch.setattr(lookup, "vanishing_quotient", remainder_dropped)
    monkeypatch.setattr(Vector, "index", lambda *_: [0, 1, 1, 3])
    for last, accepted in (9, True), (8, False):
        proof = lookup.prove(powers, tau_g2, table, Vector(lookup.F, [5, 6, 6, last]))
        assert lookup.verify(tau_g2, table, proof) == accepted
