"""A Merkle tree on SHA-256, whose leaves are rows of field elements."""

from hashlib import sha256
from typing import NamedTuple

import numpy as np

from zkpoly import Vector


def leaf_hash(row: bytes) -> bytes:
    return sha256(b"leaf" + row).digest()


def node_hash(left: bytes, right: bytes) -> bytes:
    return sha256(b"node" + left + right).digest()


class Branch(NamedTuple):
    row: Vector
    siblings: list[bytes]

    def root(self, index: int) -> bytes:
        """The root that it leads to from this leaf."""
        digest = leaf_hash(self.row.to_bytes("big"))
        for level, sibling in enumerate(self.siblings):
            digest = node_hash(*((sibling, digest) if index >> level & 1 else (digest, sibling)))
        return digest


class Tree:
    def __init__(self, columns: list[Vector]) -> None:
        self._rows = len(columns[0])
        if self._rows.bit_count() != 1 or any(len(column) != self._rows for column in columns):
            raise ValueError("the columns must have one length, which is a power of two")
        # With the columns joined end to end, row j is the slice table[j::rows].
        self._table = Vector.concat(columns)
        # All the rows are hashed, so one gather puts them in order, which saves a call for each.
        by_rows = np.arange(len(self._table)).reshape(len(columns), self._rows).T.ravel()
        data = self._table[by_rows].to_bytes("big")
        width = len(data) // self._rows
        self._levels = [[leaf_hash(data[i : i + width]) for i in range(0, len(data), width)]]
        while len(level := self._levels[-1]) > 1:
            self._levels.append(list(map(node_hash, level[0::2], level[1::2])))
        self.root = self._levels[-1][0]

    def branch(self, index: int) -> Branch:
        if index not in range(self._rows):
            raise IndexError(f"there is no row {index} among {self._rows}")
        siblings = [level[index >> i ^ 1] for i, level in enumerate(self._levels[:-1])]
        return Branch(self._table[index :: self._rows], siblings)
