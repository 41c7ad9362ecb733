"""The commands that take a circom circuit and a witness."""

import os
import re
import time
from argparse import Namespace

from zkpoly._base.errors import FormatError, NotDivisibleError
from zkpoly._base.text import counted
from zkpoly._cli.outcome import FAILED, SUCCESS, UsageError, write_json
from zkpoly._cli.output import complain, explain, tell, write_result
from zkpoly._cli.progress import Progress
from zkpoly._fields.named import circom_name
from zkpoly._formats.circom.circuit import read_circuit, read_names
from zkpoly._formats.circom.witness_file import read_witness
from zkpoly._proofs.r1cs import witness_fails, wrap_constraints

_EXPLAINED = 3  # A report explains this many of the constraints that fail.


class _Job:
    """The circuit and the witness of one command, read and checked against each other."""

    def __init__(self, options: Namespace, convention: str = "snarkjs") -> None:
        self._options = options
        constraints, self._labels = read_circuit(options.circuit)
        self.context = constraints.context
        self.witness = read_witness(options.witness, self.context)
        if len(self.witness) != constraints.wires:
            raise UsageError(
                f"{options.witness} has {counted(len(self.witness), 'value')}, "
                f"but {options.circuit} has {counted(constraints.wires, 'wire')}"
            )
        self._constraints = constraints._replace(convention=convention)
        self._names = None if options.sym is None else self._read_names(options.sym)
        self.circuit = wrap_constraints(self._constraints)
        size = counted(self.circuit.num_constraints, "constraint")
        self.title = f"{size} over {circom_name(self.context.modulus)}"

    def _read_names(self, path: str) -> dict[int, str]:
        return read_names(path, self._constraints.wires, self._labels)

    def _names_beside(self) -> dict[int, str] | None:
        """The signal names in the .sym file beside the circuit, or None if it is missing or bad.

        That file can be larger than the circuit, so it is read only once a constraint has failed.
        """
        # circuit.r1cs, circuit.json and circuit.r1cs.json all lead to circuit.sym.
        path = re.sub(r"(?i)(\.r1cs)?(\.json)?$", ".sym", self._options.circuit, count=1)
        if not os.path.isfile(path):
            tell("For signal names, compile with `circom --sym`, and give that file as --sym.")
            return None
        try:
            return self._read_names(path)
        except (FormatError, OSError) as error:
            tell(f"Passing over {explain(error)}")
            return None

    def report(self, rows: list[int]) -> int:
        """Tells the user which constraints fail, explains the first few, and gives the status."""
        complain(f"{self._options.witness}: {witness_fails(rows)} (counting from 0)")
        names = self._names_beside() if self._names is None else self._names
        circuit = wrap_constraints(self._constraints._replace(names=names))
        for row in rows[:_EXPLAINED]:
            for line in circuit.explain(row, self.witness).split("\n"):
                tell(line)
        return FAILED


def witness(options: Namespace) -> int:
    with Progress("reading") as progress:
        job = _Job(options)
        progress.show("checking")
        failed = job.circuit.failing_constraints(job.witness)
    if failed:
        return job.report(failed)
    write_result([f"the witness satisfies {job.title}\n"])
    return SUCCESS


def quotient(options: Namespace) -> int:
    with Progress("reading") as progress:
        job = _Job(options, options.convention)
        progress.show("computing the quotient")
        started = time.perf_counter()
        try:
            if options.form == "zkey":
                result = job.circuit.zkey_scalars(job.witness)
                summary = f"a snarkjs key takes these {counted(len(result), 'scalar')}"
            else:
                result = job.circuit.quotient(job.witness, method=options.method).coeffs
                summary = f"the quotient h has {counted(len(result), 'coefficient')}"
        except NotDivisibleError as error:
            progress.stop()
            return job.report(error.rows)
        elapsed = time.perf_counter() - started
        progress.show("writing")
        write_json(result, options.out, progress)
    tell(f"{job.title}, on a domain of size {job.circuit.domain.size}")
    tell(
        f"{summary}, computed in {1000 * elapsed:.1f} ms on the {job.context.kernel.name} back end"
    )
    return SUCCESS
