"""A Merkle tree on SHA-256, whose leaves are rows of field elements."""

from hashlib import sha256
from typing import NamedTuple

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
        """Their length is a power of two."""
        self._columns, data = columns, [column.to_bytes("big") for column in columns]
        width = len(data[0]) // len(columns[0])
        rows = (b"".join(d[i : i + width] for d in data) for i in range(0, len(data[0]), width))
        self._levels = [list(map(leaf_hash, rows))]
        while len(level := self._levels[-1]) > 1:
            self._levels.append(list(map(node_hash, level[0::2], level[1::2])))
        self.root = self._levels[-1][0]

    def branch(self, index: int) -> Branch:
        row = Vector.concat(column[index : index + 1] for column in self._columns)
        return Branch(row, [level[index >> i ^ 1] for i, level in enumerate(self._levels[:-1])])
