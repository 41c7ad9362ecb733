"""The spellings of an integer: decimal or 0x, with a sign, and with white space around it."""

import re
from itertools import repeat
from typing import Any

import gmpy2

from zkpoly._base.text import clipped, quoted

MOST_DIGITS = 1300  # enough for 4,096 bits
TOO_LARGE: int = 10**MOST_DIGITS
TOO_MANY_DIGITS = f"a number may have at most {MOST_DIGITS} digits"

_INTEGER = re.compile(r"([-+]?)(?:([0-9]+)|0[xX]([0-9a-fA-F]+))")
_INEXACT = re.compile(r"-?[0-9]*(?:\.[0-9]+|\.?[0-9]*[eE][-+]?[0-9]+)")


def is_integer(text: str) -> bool:
    return _INTEGER.fullmatch(text.strip()) is not None


def parse_integer(text: str, *, strict: bool = False) -> int:
    """The integer that the text spells, or a ValueError.

    `strict` is for numbers in files, which may have no plus sign and at most MOST_DIGITS digits.
    """
    match = _INTEGER.fullmatch(text.strip())
    if match and not (strict and match[1] == "+"):
        sign, decimal, hexadecimal = match.groups()
        if strict and len(decimal or hexadecimal) > MOST_DIGITS:
            raise ValueError(TOO_MANY_DIGITS)
        return int(gmpy2.mpz(sign + (decimal or hexadecimal), 10 if decimal else 16))
    if strict and len(text) <= 100 and _INEXACT.fullmatch(text.strip()):
        raise ValueError(inexact(text))
    raise ValueError(f"{quoted(text)} is not a decimal or 0x integer")


def inexact(text: str) -> str:
    """The message that refuses a floating-point number."""
    return (
        f"{clipped(text)} is a floating-point number (it has a fraction or an exponent), "
        "which may have lost digits; write the integer in full"
    )


def parse_plain_integers(items: list[Any]) -> list[int] | None:
    """Parses a whole list quickly, if it holds only integers in their most common spellings.

    Otherwise it gives None, and the caller must pass each item to `parse_integer`.

    The speed comes from int(). That also accepts "1_0", "+1" and the digits of other scripts,
    which a file may not have, so it is used only if no item has such a character.
    """
    types = set(map(type, items))
    if not types <= {int, str}:
        return None
    if str not in types:
        return items
    texts = [item for item in items if type(item) is str] if int in types else items
    joined = "".join(texts)
    if not joined.isascii() or max(map(len, texts)) > MOST_DIGITS:
        return None
    letters = joined.encode().translate(None, b"0123456789- ")
    try:
        if not letters:
            return list(map(int, items))
        # int() accepts at most one x in an item. So if there are as many x's as items, and it
        # accepts them all, then every item has the prefix 0x.
        prefixes = letters.translate(None, b"abcdefABCDEF").lower()
        if int not in types and prefixes == b"x" * len(items):
            return list(map(int, items, repeat(16)))
    except ValueError:
        pass
    return None
