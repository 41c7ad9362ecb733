"""The PLONK example on small circuits: honest provers, cheating ones, and the transcript."""

import importlib.util
from pathlib import Path

import pytest
from py_arkworks_bls12381 import G1Point, G2Point

from zkpoly import BLS12_381 as F
from zkpoly import NotDivisibleError, Poly, Vector


def load_example():
    path = Path(__file__).parents[2] / "examples/plonk.py"
    spec = importlib.util.spec_from_file_location("plonk", path)
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


plonk = load_example()
GATES, WITNESS = plonk.cubing_circuit(rounds=4, secret=3, step=5)
PUBLIC, N = WITNESS[:2], 16

# Where each of the nine points and six values lies, and the first challenge that follows it.
SPANS = [(48 * i, 48 * i + 48) for i in range(9)] + [(i, i + 32) for i in range(432, 624, 32)]
NEXT_CHALLENGE = ["beta"] * 3 + ["alpha"] + ["zeta"] * 3 + ["u"] * 2 + ["v"] * 6
CHALLENGES = ["beta", "gamma", "alpha", "zeta", "v", "u"]


@pytest.fixture(scope="module")
def key():
    return plonk.setup(GATES, num_public=2)


@pytest.fixture(scope="module")
def proof(key):
    return plonk.prove(key, WITNESS)


def changed(vector, index):
    return vector + [int(i == index) for i in range(len(vector))]


def tampered(proof, part):
    """Still well formed, so that the verifier gets as far as the pairing."""
    start, end = SPANS[part]
    other = bytes(G1Point().to_compressed_bytes()) if end - start == 48 else bytes(32)
    return proof[:start] + other + proof[end:]


def test_the_circuit_computes_what_it_says():
    x = 3
    for i in range(4):
        x = (x**3 + 5 + i) % F.order
    assert PUBLIC.tolist() == [5, x]


@pytest.mark.parametrize(("rounds", "rows"), [(0, 4), (4, 16), (10, 64), (20, 64)])
def test_an_honest_proof_verifies(rounds, rows, backend):
    plonk = load_example()  # so that its constants are on this back end too
    gates, witness = plonk.cubing_circuit(rounds, secret=3, step=5)
    key = plonk.setup(gates, num_public=2)
    assert key.verifying.domain.size == rows
    assert plonk.verify(key.verifying, witness[:2], plonk.prove(key, witness))


@pytest.mark.parametrize("rows", [1, 2, 7, 8, 9])
def test_no_public_inputs(rows):
    key = plonk.setup([plonk.Gate((0, 1, 2), qm=1, qo=-1)] * rows, num_public=0)
    assert plonk.verify(key.verifying, Vector(F, []), plonk.prove(key, Vector(F, [3, 4, 12])))


@pytest.mark.parametrize("public", [changed(PUBLIC, 0), changed(PUBLIC, 1), PUBLIC[:1], WITNESS])
def test_other_public_inputs_are_rejected(public, key, proof):
    assert not plonk.verify(key.verifying, public, proof)


def test_a_malformed_proof_is_rejected(key, proof):
    beyond_p = (int.from_bytes(proof[-32:], "big") + F.order).to_bytes(32, "big")
    for bad in b"", proof[:-1], proof + bytes(32), bytes(48) + proof[48:], proof[:-32] + beyond_p:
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
    keys = [vk, vk._replace(tau_g2=G2Point()), vk._replace(domain=vk.domain.extend(2))]
    keys += [vk._replace(commitments=vk.commitments | {name: G1Point()}) for name in vk.commitments]
    statements = [(k, PUBLIC) for k in keys] + [(vk, changed(PUBLIC, i)) for i in range(2)]
    assert len({plonk.draw(plonk.begin(*s), "beta") for s in statements}) == 3 + 8 + 2


def test_wires_product_and_pieces_are_blinded(key, monkeypatch):
    degrees, commit = [], plonk.commit

    def recording(powers, f):
        degrees.append(f.degree)
        return commit(powers, f)

    monkeypatch.setattr(plonk, "commit", recording)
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
