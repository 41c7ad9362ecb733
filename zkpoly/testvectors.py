"""Checks files of JSON test vectors against zkpoly. docs/vectors.md has their format."""

# Failure and Report are not public, but pickles look for them in this module.
from zkpoly._formats.testvectors.checker import Failure as Failure
from zkpoly._formats.testvectors.checker import Report as Report
from zkpoly._formats.testvectors.checker import check

__all__ = ["check"]
