"""Text from files and users, made fit for a message."""

import difflib
from collections.abc import Collection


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
