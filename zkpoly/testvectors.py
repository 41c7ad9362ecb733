"""Checks files of JSON test vectors against zkpoly. docs/vectors.md has their format."""

from zkpoly._formats.testvectors.checker import Failure as Failure  # pickles name these two here
from zkpoly._formats.testvectors.checker import Report as Report
from zkpoly._formats.testvectors.checker import check

__all__ = ["check"]
