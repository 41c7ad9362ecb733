"""Text from files and users, made fit for a message."""

import difflib
from collections.abc import Collection, Sequence


def printable(text: str) -> str:
    """With control characters escaped, so that a name cannot drive the terminal or forge a line."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def clipped(text: str) -> str:
    """Printable and short. An element of a 256-bit field still fits."""
    return printable(text if len(text) <= 100 else f"{text[:60]}...{text[-20:]}")


def quoted(text: str) -> str:
    return f'"{clipped(text)}"'


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def suggestion(word: str, choices: Collection[str]) -> str:
    close = difflib.get_close_matches(word[:100].lower(), choices, n=1)
    return f'did you mean "{close[0]}"?' if close else f"choose from {', '.join(choices)}"


def listing(noun: str, numbers: Sequence[int], limit: int = 10) -> str:
    """Text such as "row 3" or "rows 1, 2 and 98 more", for a message."""
    text = f"{noun}{'s' * (len(numbers) != 1)} {', '.join(map(str, numbers[:limit]))}"
    return text if len(numbers) <= limit else f"{text} and {len(numbers) - limit} more"


def abbreviated(value: int) -> str:
    text = str(value)
    return text if len(text) <= 20 else f"{text[:6]}...{text[-4:]}"


def joined_terms(terms: Sequence[str]) -> str:
    """A sum, from terms that each start with "+ " or "- "."""
    text = " ".join(terms) or "+ 0"
    return text[2:] if text[0] == "+" else "-" + text[2:]
