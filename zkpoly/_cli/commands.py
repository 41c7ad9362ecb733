"""The commands on polynomials and test vectors. Each gives its exit status."""

from argparse import Namespace
from collections.abc import Iterator
from contextlib import suppress

from zkpoly._base.bits import two_adicity
from zkpoly._base.errors import DomainError, FormatError
from zkpoly._base.number_theory import power
from zkpoly._base.text import clipped, counted
from zkpoly._base.version import __version__
from zkpoly._cli.outcome import BAD_INPUT, FAILED, SUCCESS, UsageError, write_json
from zkpoly._cli.output import complain, explain, write_result
from zkpoly._cli.progress import Progress
from zkpoly._curves.types import Curve
from zkpoly._fields.context import Context
from zkpoly._fields.conventions import CONVENTIONS, generator_of
from zkpoly._fields.named import NAMED_FIELDS, least_generator, name_of
from zkpoly._formats import json
from zkpoly._formats.testvectors import generator
from zkpoly._formats.testvectors.checker import Failure, fault
from zkpoly._formats.testvectors.reader import find_files, read_cases
from zkpoly._kernel import get_threads, preferred_backend
from zkpoly._types import divisor
from zkpoly._types.poly import Poly


def divide(options: Namespace) -> int:
    field = options.field
    with Progress("reading") as progress:
        f, g = (Poly(field, json.read(path).vector(field)) for path in (options.f, options.g))
        if not g:
            raise UsageError(f"{options.g}: cannot divide by the zero polynomial")
        progress.show("dividing")
        q, r = divisor.divide(f, g, method=options.method)
        progress.show("writing")
        write_json({"q": q.coeffs, "r": r.coeffs}, options.out, progress)
    return SUCCESS


def check(options: Namespace) -> int:
    """Checks vector files. A bad file does not stop the others from being checked."""
    files: list[str] = []
    passed = failed = unread = 0
    for path in options.paths:
        try:
            files += find_files(path)
        except (FormatError, OSError) as error:
            complain(explain(error))
            unread += 1
    with Progress("reading") as progress:
        for number, file in enumerate(files, 1):
            place = f"file {number} of {len(files)}"
            progress.show(f"{place}, reading")
            try:
                cases = read_cases(file, options.max_size)
            except (FormatError, OSError) as error:
                with progress.hidden():
                    complain(explain(error))
                unread += 1
                continue
            for index, case in enumerate(cases, 1):
                progress.show(f"{place}, case {index} of {len(cases)}")
                if message := fault(case):
                    with progress.hidden():
                        write_result([f"{Failure(file, case.name, message)}\n"])
                    failed += 1
                else:
                    passed += 1
    summary = f"{passed} passed, {failed} failed"
    if unread:
        summary += f", {counted(unread, 'path')} could not be checked"
    write_result([summary + "\n"])
    if unread:
        return BAD_INPUT
    return FAILED if failed else SUCCESS


def _curve_for(options: Namespace) -> Curve | None:
    if options.op != "msm":
        if options.group != 1:
            raise UsageError(f"--group is only for msm: {options.op} has no points")
        return None
    try:
        return Curve(options.field, options.group)
    except ValueError as error:
        raise UsageError(f"msm over {clipped(options.field.name)}: {error}") from None


def generate(options: Namespace) -> int:
    curve = _curve_for(options)
    with Progress("generating") as progress:
        file = generator.generate(
            options.op,
            options.field,
            options.size,
            options.seed,
            options.convention,
            announce=lambda title: progress.show(f"generating: {title}"),
            curve=curve,
        )
        write_json(file, options.out, progress)
    return SUCCESS


def info(options: Namespace) -> int:
    field = options.field
    rows: list[tuple[str, object]] = [
        ("version", f"zkpoly {__version__}"),
        ("back end", preferred_backend() if field is None else field.kernel.name),
        ("threads", get_threads()),
    ]
    rows += [("fields", ", ".join(NAMED_FIELDS))] if field is None else _constants(field)
    write_result(f"{label + ':':<12}{value}\n" for label, value in rows)
    return SUCCESS


def _constants(field: Context) -> Iterator[tuple[str, object]]:
    p, g = field.modulus, field.generator
    adicity = two_adicity(p)
    yield "field", name_of(p)
    yield "modulus", p
    yield "in hex", hex(p)
    yield "bits", p.bit_length()
    usual = least_generator(p)
    if usual == g:
        yield "generator", g
    elif usual is None:
        yield "generator", f"not found; roots of unity are powers of the non-residue {g}"
    else:
        yield "generator", f"{g} stands in, as the prime is given by number; the name has {usual}"
    yield "2-adicity", adicity
    yield "root", f"{power(g, (p - 1) >> adicity, p)} (of order 2^{adicity})"
    for convention in CONVENTIONS:
        with suppress(DomainError):
            yield convention, f"the root of order n is {generator_of(convention, p)}^((p - 1) / n)"
