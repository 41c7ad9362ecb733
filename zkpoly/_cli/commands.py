"""The five commands. Each gives its exit status."""

import time
from argparse import Namespace
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from zkpoly._base.bits import two_adicity
from zkpoly._base.errors import DomainError, FormatError, NotDivisibleError
from zkpoly._base.number_theory import power
from zkpoly._base.text import counted
from zkpoly._base.version import __version__
from zkpoly._cli.output import complain, explain, is_terminal, tell, write_result
from zkpoly._cli.progress import Progress
from zkpoly._fields.context import Context
from zkpoly._fields.conventions import CONVENTIONS, generator_of
from zkpoly._fields.named import NAMED_FIELDS, least_generator, name_of
from zkpoly._formats import json
from zkpoly._formats.circom.r1cs_file import read_r1cs
from zkpoly._formats.circom.witness_file import read_witness
from zkpoly._formats.testvectors import generator
from zkpoly._formats.testvectors.checker import Failure, fault
from zkpoly._formats.testvectors.reader import find_files, read_cases
from zkpoly._kernel import get_threads, preferred_backend
from zkpoly._types import divisor
from zkpoly._types.domain import unwrap_domain
from zkpoly._types.poly import Poly

SUCCESS, FAILED, BAD_INPUT = 0, 1, 2


class UsageError(Exception):
    """A user's mistake for which the library has no error of its own."""


def _write_json(value: Any, path: str | None, progress: Progress) -> None:
    if is_terminal(path):
        progress.stop()  # its line would land in the middle of the result
    write_result(json.encode(value), path)


def quotient(options: Namespace) -> int:
    with Progress("reading") as progress:
        circuit = read_r1cs(options.circuit)
        context, _ = unwrap_domain(circuit.domain)
        witness = read_witness(options.witness, context)
        if len(witness) != circuit.num_wires:
            raise UsageError(
                f"{options.witness} has {counted(len(witness), 'value')}, "
                f"but {options.circuit} has {counted(circuit.num_wires, 'wire')}"
            )
        progress.show("computing the quotient")
        started = time.perf_counter()
        try:
            h = circuit.quotient(witness, method=options.method)
        except NotDivisibleError as error:
            progress.stop()
            complain(f"{options.witness}: {error} (counting from 0)")
            return FAILED
        elapsed = time.perf_counter() - started
        progress.show("writing")
        _write_json(h.coeffs, options.out, progress)
    tell(
        f"{counted(circuit.num_constraints, 'constraint')} over {context.name}, "
        f"on a domain of size {circuit.domain.size}"
    )
    tell(
        f"the quotient h has {counted(h.degree + 1, 'coefficient')}, "
        f"computed in {1000 * elapsed:.1f} ms on the {context.kernel.name} back end"
    )
    return SUCCESS


def divide(options: Namespace) -> int:
    field = options.field
    with Progress("reading") as progress:
        f, g = (Poly(field, json.read(path).vector(field)) for path in (options.f, options.g))
        if not g:
            raise UsageError(f"{options.g}: cannot divide by the zero polynomial")
        progress.show("dividing")
        q, r = divisor.divide(f, g, method=options.method)
        progress.show("writing")
        _write_json({"q": q.coeffs, "r": r.coeffs}, options.out, progress)
    return SUCCESS


def check(options: Namespace) -> int:
    """A bad file does not stop the others from being checked."""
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
    return BAD_INPUT if unread else FAILED if failed else SUCCESS


def generate(options: Namespace) -> int:
    with Progress("generating") as progress:
        file = generator.generate(
            options.op,
            options.field,
            options.size,
            options.seed,
            options.convention,
            announce=lambda title: progress.show(f"generating: {title}"),
        )
        _write_json(file, options.out, progress)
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
    stand_in = f"not found; roots of unity are powers of the non-residue {g}"
    yield "generator", least_generator(p) or stand_in
    yield "2-adicity", adicity
    yield "root", f"{power(g, (p - 1) >> adicity, p)} (of order 2^{adicity})"
    for convention in CONVENTIONS:
        with suppress(DomainError):
            yield convention, f"the root of order n is {generator_of(convention, p)}^((p - 1) / n)"
