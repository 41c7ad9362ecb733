"""A constraint that fails as text: its formula, and the cells that it reads at one row."""

import textwrap
from itertools import islice

from zkpoly._algorithms.points.coset import Coset
from zkpoly._base.walk import operands_first
from zkpoly._compiler.columns import KeptColumn, LazyColumn
from zkpoly._compiler.evaluate import value_at
from zkpoly._compiler.interpret import Rotated
from zkpoly._compiler.nodes import Node, Read, Rotation
from zkpoly._proofs.notation import Notation, identity_of, is_leaf, readable, rotation_text

_LINE_WIDTH = 96

# Of more cells than these together, the middle ones are left out, as in the formula.
_FIRST_CELLS, _LAST_CELLS = 16, 4

# Nested rotations can read every row, so the search for cells ends after this many nodes.
_MOST_VISITED = 1 << 16


def failure_lines(domain: Coset, tree: Node, row: int) -> list[str]:
    notation = Notation(tree, domain.kernel.modulus)
    lines = textwrap.wrap(notation.formula, _LINE_WIDTH, break_on_hyphens=False)
    cells, is_complete = _cells_read(tree, domain.size)
    if not cells:
        return lines

    def line(cell: Rotated) -> str:
        leaf, rows = cell
        subject = notation.name_of(leaf) + rotation_text(rows)
        if isinstance(leaf, Read) and isinstance(leaf.column, LazyColumn):
            return f"{subject} is lazy, so its value is not at hand"
        return f"{subject} = {readable(_value(domain, leaf, row, rows), domain.kernel.modulus)}"

    first, others = cells[:_FIRST_CELLS], cells[_FIRST_CELLS:]
    gap = ["..."] if len(others) > _LAST_CELLS or not is_complete else []
    last = others[-_LAST_CELLS:] if is_complete else []
    shown = [*map(line, first), *gap, *map(line, last)]
    return [*lines, f"at row {row}:", *(f"  {text}" for text in shown)]


def _cells_read(tree: Node, size: int) -> tuple[list[Rotated], bool]:
    """Each leaf under each of its rotations, from left to right, and whether those are all."""

    def operands_of(rotated: Rotated) -> list[Rotated]:
        node, rows = rotated
        if isinstance(node, Rotation):
            rows += node.rows
            rows = rows if abs(rows) < size else rows % size  # A step back stays negative.
        return [] if is_leaf(node) else [(operand, rows) for operand in node.operands]

    walk = operands_first([(tree, 0)], operands_of)
    cells = {(identity_of(n), k): (n, k) for n, k in islice(walk, _MOST_VISITED) if is_leaf(n)}
    return list(cells.values()), next(walk, None) is None


def _value(domain: Coset, leaf: Node, row: int, rows: int) -> int:
    if isinstance(leaf, Read) and isinstance(leaf.column, KeptColumn):
        leaf = Read(leaf.column.original)  # It then needs no transform, and keeps nothing new.
    point = domain.in_natural_order().point((domain.reordered(row) + rows) % domain.size)
    return domain.kernel.item(value_at(point, domain, leaf), 0)
