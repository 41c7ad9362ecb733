"""The PLONK example on small circuits: honest provers, cheating ones, and the transcript."""

import sys
from pathlib import Path

import plonk
import pytest

from zkpoly import BLS12_381 as F
from zkpoly import BN254, NotDivisibleError, Poly, Vector, kzg
from zkpoly.curves import Curve

PTAU = Path(plonk.__file__).parent / "circuit/throwaway.ptau"
G1, G2 = Curve(F).generator, Curve(F, 2).generator
POWERS = kzg.Setup.throwaway(F, 22, seed=1)
GATES, WITNESS = plonk.cubing_circuit(F, rounds=4, secret=3, step=5)
PUBLIC, N = WITNESS[:2], 16

# Where each of the nine points and six values lies, and the first challenge that follows it.
SPANS = [(48 * i, 48 * i + 48) for i in range(9)] + [(i, i + 32) for i in range(432, 624, 32)]
NEXT_CHALLENGE = ["beta"] * 3 + ["alpha"] + ["zeta"] * 3 + ["u"] * 2 + ["v"] * 6
CHALLENGES = ["beta", "gamma", "alpha", "zeta", "v", "u"]


@pytest.fixture(scope="module")
def key():
    return plonk.setup(POWERS, GATES, num_public=2)


@pytest.fixture(scope="module")
def proof(key):
    return plonk.prove(key, WITNESS)


def changed(vector, index):
    return vector + [int(i == index) for i in range(len(vector))]


def tampered(proof, part):
    """Still well formed, so that the verifier gets as far as the pairing."""
    start, end = SPANS[part]
    other = G1.to_bytes("gnark") if end - start == 48 else bytes(32)
    return proof[:start] + other + proof[end:]


def test_the_circuit_computes_what_it_says():
    x = 3
    for i in range(4):
        x = (x**3 + 5 + i) % F.order
    assert PUBLIC.tolist() == [5, x]


@pytest.mark.parametrize(
    ("field", "rounds", "rows"), [(F, 0, 4), (BN254, 4, 16), (F, 10, 64), (BN254, 20, 64)]
)
def test_an_honest_proof_verifies(field, rounds, rows, backend):
    gates, witness = plonk.cubing_circuit(field, rounds, secret=3, step=5)
    key = plonk.setup(kzg.Setup.throwaway(field, rows + 6), gates, num_public=2)
    assert key.verifying.domain.size == rows
    assert plonk.verify(key.verifying, witness[:2], plonk.prove(key, witness))


def test_too_small_a_setup_is_refused_before_any_proof():
    with pytest.raises(ValueError, match="16 rows need a set-up of 22 powers, not of 21"):
        plonk.setup(kzg.Setup.throwaway(F, 21), GATES, num_public=2)


def test_the_circuit_is_as_large_as_a_ptau_file_allows(monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", ["plonk.py", str(PTAU)])
    plonk.main()
    assert capsys.readouterr().out.splitlines()[:3] == [
        f"A circuit of 64 rows has a proof of {15 * 32} bytes.",
        "The honest proof verifies: True",
        "A tampered proof verifies: False",
    ]


def test_a_cut_ptau_file_gets_a_message(monkeypatch, capsys, save):
    monkeypatch.setattr(sys, "argv", ["plonk.py", str(save(PTAU.read_bytes()[:9000]))])
    with pytest.raises(SystemExit, match="2"):
        plonk.main()
    assert "cut short" in capsys.readouterr().err


def test_a_failing_gate_shows_its_cells_by_name(key):
    with pytest.raises(NotDivisibleError, match=r"qm = 1\s+a = 3\s+b = 3\s[^$]*\sc = 10\s"):
        plonk.prove(key, changed(WITNESS, 3))


@pytest.mark.parametrize("rows", [1, 2, 7, 8, 9])
def test_no_public_inputs(rows):
    key = plonk.setup(POWERS, [plonk.Gate((0, 1, 2), qm=1, qo=-1)] * rows, num_public=0)
    assert plonk.verify(key.verifying, Vector(F, []), plonk.prove(key, Vector(F, [3, 4, 12])))


@pytest.mark.parametrize("public", [changed(PUBLIC, 0), changed(PUBLIC, 1), PUBLIC[:1], WITNESS])
def test_other_public_inputs_are_rejected(public, key, proof):
    assert not plonk.verify(key.verifying, public, proof)


def test_a_malformed_proof_is_rejected(key, proof):
    beyond_p = (int.from_bytes(proof[-32:], "big") + F.order).to_bytes(32, "big")
    for bad in (
        b"",
        proof[48:],
        proof[:-1],
        proof + bytes(32),
        bytes(48) + proof[48:],
        proof[:-32] + beyond_p,
    ):
        assert not plonk.verify(key.verifying, PUBLIC, bad)


@pytest.fixture
def verify_and_record(monkeypatch):
    """A verifier that also gives its challenges."""
    seen, challenge = {}, plonk.draw

    def recording(transcript, name, *messages):
        seen[name] = challenge(transcript, name, *messages)
        return seen[name]

    monkeypatch.setattr(plonk, "draw", recording)
    return lambda *arguments: (plonk.verify(*arguments), dict(seen))


@pytest.mark.parametrize("part", range(len(SPANS)))
def test_tampering_is_rejected_and_moves_every_later_challenge(part, key, proof, verify_and_record):
    accepted, honest = verify_and_record(key.verifying, PUBLIC, proof)
    assert accepted
    accepted, other = verify_and_record(key.verifying, PUBLIC, tampered(proof, part))
    assert not accepted
    moved = [name for name in CHALLENGES if honest[name] != other[name]]
    assert moved == CHALLENGES[CHALLENGES.index(NEXT_CHALLENGE[part]) :]


def test_the_first_challenge_binds_the_key_and_the_public_inputs(key):
    vk = key.verifying
    keys = [vk, vk._replace(tau_g2=G2), vk._replace(domain=vk.domain.extend(2))]
    keys += [vk._replace(commitments=vk.commitments | {name: G1}) for name in vk.commitments]
    statements = [(k, PUBLIC) for k in keys] + [(vk, changed(PUBLIC, i)) for i in range(2)]
    assert len({plonk.draw(plonk.begin(*s), "beta") for s in statements}) == 3 + 8 + 2


def test_wires_product_and_pieces_are_blinded(key, monkeypatch):
    degrees, commit = [], kzg.Setup.commit

    def recording(powers, f):
        degrees.append(f.degree)
        return commit(powers, f)

    monkeypatch.setattr(kzg.Setup, "commit", recording)
    first, second = plonk.prove(key, WITNESS), plonk.prove(key, WITNESS)
    assert all(first[start:end] != second[start:end] for start, end in SPANS)
    assert degrees[:7] == [N + 1, N + 1, N + 1, N + 2, N, N, N + 5]


def unchecked_quotient(constraints, domain, *, challenge):
    total = Poly.combine([constraint.to_poly() for constraint in constraints.values()], challenge)
    return domain.divide_by_vanishing(total)[0]


def test_the_cheating_prover_works_on_a_true_witness(key, monkeypatch):
    monkeypatch.setattr(plonk, "vanishing_quotient", unchecked_quotient)
    assert plonk.verify(key.verifying, PUBLIC, plonk.prove(key, WITNESS))


@pytest.mark.parametrize(
    ("fault", "constraint", "rows"),
    [
        ("wrong square", "gate", [2, 3]),
        ("wrong public input", "gate", [1]),
        ("copies differ", "copy", [N - 1]),
        ("copies differ, and z is zero", "start", [0]),
    ],
)
def test_a_false_witness_is_named_and_cannot_be_proved(fault, constraint, rows, key, monkeypatch):
    public = changed(PUBLIC, 1) if fault == "wrong public input" else PUBLIC
    cells = (changed(WITNESS, 3) if fault == "wrong square" else WITNESS)[key.wiring]
    if fault.startswith("copies differ"):
        cells = changed(cells, N)  # b in row 0, which the gate there ignores
        with pytest.raises(NotDivisibleError, match=r"b\[0\] = 6 and a\[0\] = 5 differ"):
            plonk.prove_cells(key, public, cells)
        monkeypatch.setattr(plonk, "check_copies", lambda *_: None)
    if fault.endswith("z is zero"):
        blinded = plonk.blinded
        monkeypatch.setattr(plonk, "blinded", lambda H, v, k: blinded(H, 0 * v if k == 3 else v, k))
    with pytest.raises(NotDivisibleError) as caught:
        plonk.prove_cells(key, public, cells)
    assert (caught.value.constraint, caught.value.rows) == (constraint, rows)

    monkeypatch.setattr(plonk, "vanishing_quotient", unchecked_quotient)
    assert not plonk.verify(key.verifying, public, plonk.prove_cells(key, public, cells))
