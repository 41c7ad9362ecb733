"""Python integers and JSON, in and out, and the plain Python that they are held against."""

import json
from pathlib import Path

from zkpoly import Vector
from zkpoly._fields.context import context_of
from zkpoly._formats.json import read

from ..inputs import ELEMENT_BYTES, random_limbs, scratch_folder
from ..model import Builder, Field, Task


def _data(field: Field, n: int) -> tuple[bytes, list[int]]:
    data = random_limbs(field, n, 1).tobytes()
    starts = range(0, len(data), ELEMENT_BYTES)
    return data, [int.from_bytes(data[i : i + ELEMENT_BYTES], "little") for i in starts]


def from_integers(field: Field, n: int) -> Task:
    data, values = _data(field, n)
    return Task(lambda: Vector(field, values), lambda vector: vector.to_bytes("little") == data)


def to_integers(field: Field, n: int) -> Task:
    data, values = _data(field, n)
    return Task(Vector.from_bytes(field, data, "little").tolist, lambda result: result == values)


def list_comprehension(field: Field, n: int) -> Task:
    _, values = _data(field, n)
    return Task(lambda: [x + 1 for x in values], lambda result: sum(result) == sum(values) + n)


def _json_file(field: Field, n: int) -> tuple[Path, list[int]]:
    _, values = _data(field, n)
    path = scratch_folder() / f"{field.order}-{n}.json"
    if not path.exists():
        path.write_text(json.dumps(list(map(str, values))))
    return path, values


def json_read(field: Field, n: int) -> Task:
    path, values = _json_file(field, n)
    return Task(
        lambda: read(path).vector(context_of(field)), lambda vector: vector.tolist() == values
    )


def json_load_and_int(field: Field, n: int) -> Task:
    path, values = _json_file(field, n)

    def run() -> list[int]:
        with path.open() as file:
            return list(map(int, json.load(file)))

    return Task(run, lambda result: result == values)


OPERATIONS: dict[str, Builder] = {
    "from-integers": from_integers,
    "to-integers": to_integers,
    "list-comprehension": list_comprehension,
    "json-read": json_read,
    "json-load-and-int": json_load_and_int,
}
