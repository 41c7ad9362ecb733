"""Spartan, the STARK, the lookup and the IPA reject every tampered part, and a cheating prover."""

import sys
from pathlib import Path

import ipa
import lookup
import pytest
import spartan
import stark

from zkpoly import Poly, Transcript, Vector, circom, kzg
from zkpoly.curves import Point, Points

FILES = Path(__file__).parent / "snarkjs"


def variants(part):
    """The part, with one item changed in each way."""
    if isinstance(part, (list, Vector)):
        for i in {0, len(part) // 2, len(part) - 1}:
            item = part[i] if isinstance(part, list) else int(part[i])
            for other in variants(item):
                items = [*part[:i], other, *part[i + 1 :]]
                yield items if isinstance(part, list) else Vector(part.field, items)
    elif isinstance(part, Points):
        yield from (Points(part.curve, other) for other in variants(list(part)))
    elif isinstance(part, tuple):
        for name, value in part._asdict().items():
            yield from (part._replace(**{name: other}) for other in variants(value))
    elif isinstance(part, Poly):
        yield part + Poly(part.field, [0, 1, -1])  # with the same values at 0 and 1
    elif isinstance(part, bytes):
        yield part[::-1]
    else:
        yield part + (part.curve.generator if isinstance(part, Point) else 1)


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


@pytest.mark.parametrize("name", ["empty", "no-private"])
def test_spartan_speaks_of_other_public_signals_only_if_there_are_some(name, monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", ["spartan.py", f"{FILES / name}.r1cs", f"{FILES / name}.wtns"])
    spartan.main()
    expected = ["The honest proof verifies: True", "A tampered proof verifies: False"]
    expected += ["It verifies for other public signals: False"] * (name != "empty")
    assert capsys.readouterr().out.splitlines() == expected


def test_ipa():
    key, f = ipa.setup(rounds=3), Poly(ipa.F, [1, 2, 3, 4, 5, 6, 7])
    commitment, proof, value = ipa.commit(key, f), ipa.prove(key, f, 10), 7654321
    assert commitment == sum((i + 1) * key.bases[i] for i in range(7))
    assert ipa.verify(key, commitment, 10, value, proof)
    short = proof._replace(left=proof.left[1:], right=proof.right[1:])
    others = [*variants(proof), short]
    assert {ipa.verify(key, commitment, 10, value, other) for other in others} == {False}
    assert not ipa.verify(key, commitment, 11, value, proof)
    assert not ipa.verify(key, commitment, 10, value + 1, proof)


def test_an_ipa_commitment_cannot_hide_a_part_of_the_value(monkeypatch):
    key, f, begin = ipa.setup(rounds=1), Poly(ipa.F, [1, 2]), ipa.begin
    false_claim = key, ipa.commit(key, f) - key.value_base, 10, 22
    monkeypatch.setattr(ipa, "begin", lambda *_: begin(*false_claim))
    assert not ipa.verify(*false_claim, ipa.prove(key, f, 10))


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
    table, setup = Vector(lookup.F, [5, 6, 6, 9]), kzg.Setup.throwaway(lookup.F, 8)
    proof = lookup.prove(setup, table, table[[3, 1, 1, 0]])
    assert lookup.verify(setup, table, proof)
    assert {lookup.verify(setup, table, other) for other in variants(proof)} == {False}
    assert not lookup.verify(setup, table + 1, proof)

    monkeypatch.setattr(lookup, "vanishing_quotient", remainder_dropped)
    monkeypatch.setattr(Vector, "index", lambda *_: [0, 1, 1, 3])
    for last, accepted in (9, True), (8, False):
        proof = lookup.prove(setup, table, Vector(lookup.F, [5, 6, 6, last]))
        assert lookup.verify(setup, table, proof) == accepted


@pytest.fixture
def last_challenge(monkeypatch):
    """That of a verifier. A message that it does not hash can be forged, yet fails if tampered."""
    drawn, challenge = [], Transcript.challenge

    def recorded(transcript):
        drawn.append(challenge(transcript))
        return drawn[-1]

    def last_challenge(verify, *arguments):
        verify(*arguments)
        return int(drawn[-1])

    monkeypatch.setattr(Transcript, "challenge", recorded)
    return last_challenge


def claims(statement, proof, messages):
    """A verifier's arguments, and then those with one part of them changed."""
    yield *statement, proof
    for i, part in enumerate(statement):
        yield from ((*statement[:i], x, *statement[i + 1 :], proof) for x in variants(part))
    for name in messages:
        for other in variants(getattr(proof, name)):
            yield *statement, proof._replace(**{name: other})


def test_spartans_challenges_bind_all_that_came_before(last_challenge):
    circuit = circom.read_r1cs(spartan.CIRCUITS / "cubic.r1cs")
    witness, key = circom.read_witness(spartan.CIRCUITS / "cubic.wtns"), spartan.setup(circuit)
    messages = "commitment", "outer", "products", "inner"
    cases = claims([witness[1:3]], spartan.prove(key, witness), messages)
    honest, *others = (last_challenge(spartan.verify, key, *case) for case in cases)
    assert honest not in others


def test_the_ipas_challenges_bind_all_that_came_before(last_challenge):
    key, f = ipa.setup(rounds=2), Poly(ipa.F, [1, 2, 3])
    cases = claims([key, ipa.commit(key, f), 10, 321], ipa.prove(key, f, 10), ["left", "right"])
    honest, *others = (last_challenge(ipa.verify, *case) for case in cases)
    assert honest not in others


def test_the_lookups_challenges_bind_all_that_came_before(last_challenge):
    table, setup = Vector(lookup.F, [5, 6, 7, 9]), kzg.Setup.throwaway(lookup.F, 8)
    cases = claims([table], lookup.prove(setup, table, table), ["commitments", "opened"])
    honest, *others = (last_challenge(lookup.verify, setup, *case) for case in cases)
    assert honest not in others
