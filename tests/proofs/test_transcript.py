"""The transcript against a second one, written from docs/formats.md alone."""

import copy
import hashlib
import json
import os
import pickle
import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from itertools import islice
from pathlib import Path

import galois
import gmpy2
import numpy as np
import pytest
from oracles import BN, M521, field, on, seeded_stream

from zkpoly import (
    BN254,
    GF,
    Column,
    Domain,
    FieldMismatchError,
    Poly,
    SparseMatrix,
    Transcript,
    Vector,
)

K = GF(17)


class FromTheDocs:
    def __init__(self, p, label):
        self.p, self.stream = p, b"zkpoly-transcript/1"
        self.frame("F", p.to_bytes(-(-p.bit_length() // 8), "big"))
        self.frame("T", label.encode())

    def frame(self, kind, payload):
        self.stream += kind.encode() + len(payload).to_bytes(8, "big") + payload

    def elements(self, kind, values):
        width = -(-self.p.bit_length() // 8)
        self.frame(kind, b"".join((x % self.p).to_bytes(width, "big") for x in values))

    def draw(self, count, bound=None):
        tail = b"" if bound is None else bound.to_bytes(-(-bound.bit_length() // 8), "big")
        self.frame("C" if bound is None else "I", count.to_bytes(8, "big") + tail)
        seed = int.from_bytes(hashlib.shake_256(self.stream).digest(64), "big")
        return list(islice(seeded_stream(bound or self.p, seed), count))


@on(2, 17, 257, BN, M521)
def test_the_documented_stream(backend, p):
    ours, theirs = Transcript(field(p), "prötocol"), FromTheDocs(p, "prötocol")
    assert [int(ours.challenge())] == theirs.draw(1)
    ours.absorb(b"\0\1", "é", -1, [1, 1 - p], Poly(field(p), [0, 1, 0]), [])
    theirs.frame("B", b"\0\1")
    theirs.frame("T", b"\xc3\xa9")
    for kind, values in ("S", [-1]), ("V", [1, 1 - p]), ("P", [0, 1]), ("V", []):
        theirs.elements(kind, values)
    for count in 0, 3, 3, 24, 25, 510, 511, 512, 2500:
        assert ours.challenges(count).tolist() == theirs.draw(count)
    for bound in 1, 2, 255, 256, 1000, 2**70 + 1:
        assert ours.indices(40, bound) == theirs.draw(40, bound)


def test_the_stored_sample():
    stored = json.loads(
        (Path(__file__).parents[1] / "released/stored/transcript-1.json").read_text()
    )
    transcript = Transcript(BN254, "sample")
    transcript.absorb(b"bytes", "text", 5, [1, -1], Poly(BN254, [1, 2, 3]))
    drawn = [int(transcript.challenge()), *transcript.challenges(2).tolist()]
    assert [list(map(str, drawn)), transcript.indices(4, 1000)] == stored


def drawn_after(*messages, field=BN254, label="x"):
    transcript = Transcript(field, label)
    transcript.absorb(*messages)
    return tuple(transcript.indices(4, 2**64))


@pytest.mark.parametrize("F", [K, BN254])
def test_only_the_kind_and_the_value_count(F):
    p = F.order
    for forms in [
        [3, 3 - p, F(3), np.int8(3), np.array(3), Poly(F, [1, 2])(1)],
        [
            [1, 3],
            (1, "3"),
            Vector(F, [1, 3]),
            F([1, 3]),
            np.array([1, 3]),
            iter([1, 3 - p]),
            range(1, 4, 2),
        ],
        [Poly(F, [1, 3, 0]), galois.Poly([3, 1], field=F)],
        [b"ab", bytearray(b"ab"), memoryview(b"ab")],
    ]:
        assert len({drawn_after(form, field=F) for form in forms}) == 1


def test_different_histories_give_different_draws():
    one = b"\0" * 31 + b"\1"
    histories = [
        [],
        [b""],
        [""],
        [[]],
        [Poly(BN254, [])],
        [0],
        [1],
        [[1]],
        [Poly(BN254, [1])],
        [one],
        [one.decode()],
    ]
    histories += [[1, 2], [[1, 2]], [[1], [2]], [[1, 0]], [b"ab"], [b"a", b"b"]]
    draws = [drawn_after(*history) for history in histories]
    draws += [drawn_after(label="y"), drawn_after(label=b"x"), drawn_after(field=K)]
    assert len(set(draws)) == len(draws)


def test_scalars_are_bound_by_value():
    f = Poly(BN254, [1, 2, 3, 4])
    assert len({drawn_after(f(i)) for i in range(100)}) == 100


def test_a_refused_call_changes_nothing():
    transcript = Transcript(BN254, "x")
    wrong = [
        1.0,
        None,
        {1, 2},
        {1: 2},
        [1.5],
        [[1]],
        np.ones((2, 2), int),
        object(),
        np.poly1d([1, 2]),
    ]
    for message in *wrong, memoryview(np.array([3], object)), memoryview(K([3])):
        with pytest.raises(TypeError):
            transcript.absorb(1, message)
    with pytest.raises(FieldMismatchError):
        transcript.absorb(1, Domain(K, 2))
    for call in lambda: transcript.indices(1, 0), lambda: transcript.challenges(-1):
        with pytest.raises(ValueError, match="at least"):
            call()
    with pytest.raises(TypeError, match="stored"):
        pickle.dumps(transcript)
    twin = copy.copy(transcript)
    assert tuple(transcript.indices(4, 2**64)) == tuple(twin.indices(4, 2**64)) == drawn_after()


@pytest.mark.parametrize("p", [2, 17, 257, BN])
def test_a_draw_that_outlasts_the_first_short_squeeze(p):
    """Up to half of the candidates are dropped, so some of these draws need the whole block."""
    ours, theirs = Transcript(field(p), "x"), FromTheDocs(p, "x")
    for _ in range(100):
        assert [int(ours.challenge())] == theirs.draw(1)
        assert ours.indices(2, 256) == theirs.draw(2, 256)
        assert ours.challenges(30).tolist() == theirs.draw(30)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("F", [K, BN254])
def test_an_integer_that_is_reduced_warns(F):
    p = F.order
    forms = [
        lambda n: n,
        lambda n: gmpy2.mpz(n),
        lambda n: np.array(n),
        lambda n: [1, n, n],
        lambda n: iter([F(1), gmpy2.mpz(n)]),
        lambda n: (np.True_, str(n)),
        lambda n: range(n, n + 1),
        lambda n: np.array([1, n]),
        lambda n: np.array([str(n)]),
    ]
    for form in forms:
        for n in p, p + 5, -p, -p - 5:
            with pytest.warns(UserWarning, match="only its residue") as caught:
                drawn = drawn_after(form(n), field=F)
            assert [warning.filename for warning in caught] == [__file__]
            assert drawn == drawn_after(form(n % p), field=F)
        assert drawn_after(form(1 - p), field=F) != drawn_after(form(p - 1), field=F)


def test_a_refusal_names_the_type_and_the_right_call():
    f = Poly(BN254, [1, 2])
    for message, text in [
        (SparseMatrix(BN254, [[1, 2]]), "not <SparseMatrix.*each row"),
        (Column(Domain(BN254, 2), [1, 2]), "to_poly"),
        ({"a": 1}, "not the dict.*order"),
        (np.poly1d([1, 2]), "poly1d.*coefficients"),
        *(([item], r"absorb\(\*items\)") for item in (f, f.coeffs, b"a", [1])),
    ]:
        with pytest.raises(TypeError, match=text):
            drawn_after(message)


@pytest.fixture
def frequent_switches():
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    yield
    sys.setswitchinterval(interval)


def on_four_threads(work):
    with ThreadPoolExecutor(4) as pool:
        return list(pool.map(lambda _: work(), range(1000)))


def test_threads_never_draw_alike(frequent_switches):
    transcript = Transcript(BN254, "x")

    def absorb_and_draw():
        transcript.absorb(bytes(4096))
        return int(transcript.challenge())

    assert len(set(on_four_threads(absorb_and_draw))) == 1000


def test_no_call_is_lost_or_split_among_threads(frequent_switches):
    shared, alone = Transcript(BN254, "x"), Transcript(BN254, "x")
    messages = b"a" * 4096, b"b" * 4096

    def absorb_and_copy(transcript):
        transcript.absorb(*messages)
        return int(copy.copy(transcript).challenge())

    between_calls = {absorb_and_copy(alone) for _ in range(1000)}
    assert set(on_four_threads(lambda: absorb_and_copy(shared))) <= between_calls
    assert shared.challenge() == alone.challenge()


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_process_forked_while_a_thread_absorbs():
    transcript, stop, data = Transcript(BN254, "x"), threading.Event(), bytes(2**20)

    def absorb_until_stopped():
        while not stop.is_set():
            transcript.absorb(data)

    thread = threading.Thread(target=absorb_until_stopped)
    thread.start()
    try:
        for _ in range(5):
            if (child := os.fork()) == 0:
                status = 1
                try:
                    signal.alarm(20)  # This ends a child that waits for a lock.
                    transcript.challenge()
                    status = 0
                finally:
                    os._exit(status)
            assert os.waitpid(child, 0)[1] == 0
    finally:
        stop.set()
        thread.join()
