"""The `zkpoly` command. docs/cli.md is its manual."""

from collections.abc import Sequence

from zkpoly._base.errors import ZkpolyError
from zkpoly._cli.arguments import make_parser
from zkpoly._cli.outcome import BAD_INPUT, UsageError
from zkpoly._cli.output import complain, explain
from zkpoly._kernel import get_threads, preferred_backend

INTERRUPTED = 130  # what a shell reports for Ctrl-C


def main(argv: Sequence[str] | None = None) -> int:
    """Runs one command, and gives its exit status."""
    try:
        options = make_parser().parse_args(argv)
        _check_environment()
        status: int = options.run(options)
    except SystemExit as stop:  # This comes from --help, --version, bad usage or SIGTERM.
        return int(stop.code or 0)
    except (ZkpolyError, UsageError, OSError, MemoryError) as error:
        complain(explain(error))
        return BAD_INPUT
    except KeyboardInterrupt:
        complain("interrupted")
        return INTERRUPTED
    return status


def _check_environment() -> None:
    try:
        preferred_backend()
        get_threads()
    except ValueError as error:
        raise UsageError(str(error)) from None
