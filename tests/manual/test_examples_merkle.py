"""The Merkle tree of the examples, against one built from plain integers."""

import random
from hashlib import sha256

import pytest
from merkle import Tree

from zkpoly import BN254, Vector


def root_of(rows):
    if len(rows) == 1:
        return sha256(b"leaf" + b"".join(x.to_bytes(32, "big") for x in rows[0])).digest()
    half = len(rows) // 2
    return sha256(b"node" + root_of(rows[:half]) + root_of(rows[half:])).digest()


@pytest.mark.parametrize(("height", "width"), [(1, 1), (1, 3), (8, 1), (8, 3), (4, 17)])
def test_the_root_and_every_branch(backend, height, width):
    rng = random.Random(0)
    rows = [[rng.randrange(BN254.order) for _ in range(width)] for _ in range(height)]
    tree = Tree([Vector(BN254, column) for column in zip(*rows, strict=True)])
    assert tree.root == root_of(rows)
    for index, row in enumerate(rows):
        branch = tree.branch(index)
        assert branch.row.tolist() == row and branch.root(index) == tree.root
    with pytest.raises(IndexError):
        tree.branch(height)


@pytest.mark.parametrize("lengths", [[0], [3], [4, 2, 6]])
def test_columns_that_make_no_tree(lengths):
    with pytest.raises(ValueError, match="one length, which is a power of two"):
        Tree([Vector(BN254, [1] * length) for length in lengths])
