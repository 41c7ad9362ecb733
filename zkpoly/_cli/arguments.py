"""The commands' arguments and help."""

import argparse
from collections.abc import Callable
from typing import Any, NoReturn

from zkpoly._algorithms.division.fastest import METHODS
from zkpoly._base.integers import parse_integer
from zkpoly._base.text import printable, quoted
from zkpoly._base.version import __version__
from zkpoly._cli import circuits, commands
from zkpoly._cli.output import write_result
from zkpoly._fields.context import Context, context_named
from zkpoly._fields.conventions import CONVENTIONS
from zkpoly._fields.named import NAMED_FIELDS
from zkpoly._formats.testvectors.operations import NAMES
from zkpoly._formats.testvectors.reader import MAX_SIZE

_FIELD_HELP = f"a prime, or one of {', '.join(NAMED_FIELDS)}"


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        # An abbreviation that works today would break when a later flag shares its prefix.
        super().__init__(
            allow_abbrev=False, formatter_class=argparse.RawDescriptionHelpFormatter, **options
        )

    def error(self, message: str) -> NoReturn:
        super().error(printable(message))

    def print_help(self, file: Any = None) -> None:
        write_result([self.format_help()])  # argparse itself would ignore a failed write.


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: Any, **__: Any) -> NoReturn:
        write_result([f"zkpoly {__version__}\n"])  # argparse's own action ignores a failed write.
        parser.exit()


def _field(text: str) -> Context:
    try:
        return context_named(text)
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def _integer(text: str) -> int:
    try:
        return parse_integer(text, strict=True)
    except ValueError:
        problem = f"expected a 0x or decimal integer, not {quoted(text)}"
        raise argparse.ArgumentTypeError(problem) from None


def _size(text: str) -> int:
    if (size := _integer(text)) < 1:
        raise argparse.ArgumentTypeError(f"expected at least 1, not {size}")
    return size


def make_parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="zkpoly",
        description="Polynomial arithmetic for zero-knowledge proof systems.",
        epilog="example:\n  zkpoly quotient circuit.r1cs witness.wtns -o h.json\n\n"
        "exit status: 0 if all is well, 1 if a case or a constraint fails,\n"
        "2 if the command or a file is at fault",
    )
    parser.add_argument(
        "--version",
        action=_Version,
        nargs=0,
        default=argparse.SUPPRESS,
        help="show the version and exit",
    )
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)

    def command(
        run: Callable[[argparse.Namespace], int], summary: str, details: str, example: str
    ) -> argparse.ArgumentParser:
        subparser = subparsers.add_parser(
            run.__name__,
            help=summary,
            description=f"{summary[0].upper()}{summary[1:]}.\n{details}",
            epilog=f"example:\n  {example}",
        )
        subparser.set_defaults(run=run)
        return subparser

    quotient = command(
        circuits.quotient,
        "compute Groth16's quotient h from a circom circuit and a witness",
        "Writes its coefficients, lowest first, as a JSON array of decimal strings.\n"
        "A snarkjs key does not take those: it needs --form zkey.",
        "zkpoly quotient circuit.r1cs witness.wtns -o h.json",
    )
    witness = command(
        circuits.witness,
        "check a witness against a circom circuit, over any prime",
        "Explains the first constraints that fail, by the names of their signals.",
        "zkpoly witness circuit.r1cs witness.wtns",
    )
    for subparser in (quotient, witness):
        subparser.add_argument(
            "circuit", metavar="CIRCUIT", help="a .r1cs file, or its JSON export"
        )
        subparser.add_argument(
            "witness", metavar="WITNESS", help="a .wtns file, or its JSON export"
        )
        subparser.add_argument(
            "--sym", metavar="FILE", help="the signal names (default: the .sym beside the circuit)"
        )
    quotient.add_argument(
        "--form",
        choices=["coefficients", "zkey"],
        default="coefficients",
        help="h's coefficients (the default), or the scalars for the H points of a snarkjs key",
    )

    divide = command(
        commands.divide,
        "divide one polynomial by another",
        'Each file is a JSON array of coefficients, lowest first. Writes {"q": [...], "r": [...]}.',
        "echo '[1, 2, 3, 4]' > f.json\n  echo '[1, 1]' > g.json\n"
        "  zkpoly divide f.json g.json --field bn254",
    )
    divide.add_argument("f", metavar="F.json", help="the dividend")
    divide.add_argument("g", metavar="G.json", help="the divisor")

    check = command(
        commands.check,
        "run files of JSON test vectors",
        "Lists each case whose output differs from zkpoly's.",
        "zkpoly check vectors/ my-ntt.json",
    )
    check.add_argument("paths", metavar="PATH", nargs="+", help="a file, or a folder to search")
    check.add_argument(
        "--max-size",
        metavar="N",
        type=_size,
        default=MAX_SIZE,
        help="the largest domain or precision that a file may ask for (default: %(default)s)",
    )

    generate = command(
        commands.generate,
        "write test vectors for another implementation",
        "The file has random cases, edge cases, and inputs that must be refused.",
        "zkpoly generate ntt --field bn254 --size 64 --convention halo2 -o ntt.json",
    )
    generate.add_argument("op", metavar="OP", choices=NAMES, help=", ".join(NAMES))
    for subparser in (divide, generate):
        subparser.add_argument(
            "--field", metavar="NAME", type=_field, required=True, help=_FIELD_HELP
        )
    generate.add_argument(
        "--size",
        metavar="N",
        type=_size,
        required=True,
        help="the domain's size, or the input's length where there is no domain",
    )
    generate.add_argument(
        "--seed", metavar="S", type=_integer, default=0, help="fixes the inputs (default: 0)"
    )
    generate.add_argument(
        "--group",
        metavar="G",
        type=_integer,
        choices=[1, 2],
        default=1,
        help="for msm: 1 (the default), or 2 for G2 of bn254 or bls12-381",
    )
    for subparser, default in ((generate, None), (quotient, "snarkjs")):
        subparser.add_argument(
            "--convention",
            metavar="C",
            choices=CONVENTIONS,
            default=default,
            help=f"whose roots of unity to use: {', '.join(CONVENTIONS)} "
            f"(default: {default or 'zkpoly'}'s)",
        )

    for subparser in (quotient, divide):
        subparser.add_argument(
            "--method",
            metavar="M",
            choices=list(METHODS),
            default="auto",
            help="how to divide: auto (the default and fastest), newton or long",
        )
    for subparser in (quotient, divide, generate):
        subparser.add_argument(
            "-o", dest="out", metavar="OUT", help="write here, not to standard output"
        )

    info = command(
        commands.info,
        "describe this installation, or a field",
        "ZKPOLY_BACKEND and ZKPOLY_THREADS set the back end and the threads.",
        "zkpoly info bls12-381",
    )
    info.add_argument("field", metavar="FIELD", type=_field, nargs="?", help=_FIELD_HELP)
    return parser
