"""The libraries that zkpoly is measured against."""

from . import libraries, native
from .base import MissingPeerError, Peer

__all__ = ["MissingPeerError", "Peer", "find"]


def find(name: str) -> Peer:
    """The named peer, built if need be, or a `MissingPeerError` that says what it lacks."""
    return native.build(name) if name in native.RECIPES else libraries.load(name)
