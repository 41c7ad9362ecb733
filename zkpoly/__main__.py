"""Runs the command line for `python -m zkpoly`."""

import sys

from zkpoly._cli import main

if __name__ == "__main__":
    sys.exit(main())
