"""Text from files and users, made fit for a message."""

import difflib
from collections.abc import Collection, Sequence

import gmpy2


def printable(text: str) -> str:
    """The text with its control characters escaped, lest it drive a terminal or forge a line."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def clipped(text: str) -> str:
    """The text, printable and cut to 100 characters. An element of a 256-bit field is not cut."""
    return printable(text if len(text) <= 100 else f"{text[:60]}...{text[-20:]}")


def quoted(text: str) -> str:
    return f'"{clipped(text)}"'


def counted(count: int | str, noun: str) -> str:
    """Text such as "1 row", "3 rows" or "17 or more rows"."""
    return f"{count} {_plural(noun, count)}"


def _plural(noun: str, count: int | str) -> str:
    return noun if str(count) == "1" else noun + "s"


def suggestion(word: str, choices: Collection[str]) -> str:
    """Advice for a word that is not among the choices: the closest of them, or else all."""
    close = difflib.get_close_matches(word[:100].lower(), choices, n=1)
    return f'did you mean "{close[0]}"?' if close else f"choose from {', '.join(choices)}"


def listing(noun: str, numbers: Sequence[int], limit: int = 10) -> str:
    """Text such as "row 3" or "rows 1, 2 and 98 more", for a message."""
    shown = ", ".join(map(str, numbers[:limit]))
    text = f"{_plural(noun, len(numbers))} {shown}"
    return text if len(numbers) <= limit else f"{text} and {len(numbers) - limit} more"


def numeral(value: int) -> str:
    """The number in decimal, clipped. Python's own `str` refuses one of over 4,300 digits."""
    return clipped(str(gmpy2.mpz(value)))


def abbreviated(value: int) -> str:
    """The number in decimal. Of more than 20 digits, only the first and the last few are kept."""
    text = numeral(value)
    return text if len(text) <= 20 else f"{text[:6]}...{text[-4:]}"


def joined_terms(terms: Sequence[str]) -> str:
    """The text of a sum, from terms that each start with "+ " or "- "."""
    if not terms:
        return "0"
    text = " ".join(terms)
    sign, rest = text[0], text[2:]
    return rest if sign == "+" else "-" + rest
