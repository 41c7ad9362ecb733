"""Takes snarkjs's binary files apart and puts them together, with no help from zkpoly."""

import struct


def sections_of(data):
    sections, at = {}, 12
    while at < len(data):
        number, size = struct.unpack_from("<IQ", data, at)
        sections[number], at = data[at + 12 : at + 12 + size], at + 12 + size
    return sections


def joined(magic, sections, version=1):
    parts = (struct.pack("<IQ", number, len(body)) + body for number, body in sections.items())
    return magic + struct.pack("<II", version, len(sections)) + b"".join(parts)


def patched(data, number, at, new):
    sections = sections_of(data)
    body = sections[number]
    return joined(data[:4], sections | {number: body[:at] + new + body[at + len(new) :]})


def points_in(plain, data):
    width, over_radix = plain.width, pow(2, -8 * plain.width, plain.q)
    stored = (int.from_bytes(data[i : i + width], "little") for i in range(0, len(data), width))
    rows = zip(
        *[iter(number * over_radix % plain.q for number in stored)] * 2 * plain.group, strict=True
    )
    return [None if not any(r) else r if plain.group == 1 else (r[:2], r[2:]) for r in rows]


def stored(plain, point):
    numbers = (number * 2 ** (8 * plain.width) % plain.q for number in plain.numbers(point))
    return b"".join(number.to_bytes(plain.width, "little") for number in numbers)
