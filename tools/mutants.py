"""Breaks each carry and each reduction of the native kernel in turn, and expects a test to fail.

Usage: python tools/mutants.py [FILE ...]

A mutant meets the `avx2` back end first, which takes in the shared loops and the products in
double precision, or its model where the processor lacks AVX2. If it survives, it meets `portable`.
The program loop leaves its reductions to assembler.py, so each bound in that is loosened too.
"""

import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from zkpoly._kernel import _native

ROOT = Path(__file__).resolve().parent.parent
CPP = Path("zkpoly/_kernel/cpp")

# What to look for, and what takes its place. A call becomes one that gives back its argument.
MUTATIONS = {
    r"(?<!Element )\b(?:(?:pass_)?carr(?:y|ies)\(|(?:reduce\w*|fold_\w+|shrink)\(m, )": "Element(",
    r"(?<!Operand )\bcarried_digits\(": "digits(",
    r"\bm\.(?:two|four)_p\b": "zero_limbs",
    r"m\.bits (?:<= 253|> 208(?= \?))": "true",
    r" & limb_mask\b": "",
    r" &= limb_mask\b": " += 0",
    r"(?<=\w|\]) >> 52\b": " * 0",
    r"const ThreadSetUp ": "const int ",
    r"terms_per_reduction = 64": "terms_per_reduction = 300",
    r"used \+= size": "used += 0",
    r"(?<=> most_in_a_wide_sum\) )reduce_products\(m\)": "used = 0",
}

ASSEMBLER = Path("zkpoly/_kernel/native/assembler.py")
LOOSER_BOUNDS = {
    r"largest >= RADIX": "largest >= RADIX + UNIT",
    r"_LARGEST_LIMB = 1 << 10": "_LARGEST_LIMB = 1 << 11",
    r"_LIMB_OF_A_PRODUCT = 16": "_LIMB_OF_A_PRODUCT = 8",
    r"_LIMB_AFTER_SHRINKING = 2": "_LIMB_AFTER_SHRINKING = 0",
    r"RADIX - 5 \* UNIT // 2": "RADIX",
    r"total < RADIX\*\*2": "total < 2 * RADIX**2",
    r"5 \* self._p \+": "4 * self._p +",
    r" \+ self._p \* largest // RADIX": "",
    r"3 \* UNIT // 2 \+ self._p": "3 * UNIT // 2",
    r"self._largest_shrunk\(\) \+ ": "",
    r" \+ b.largest \+ constant": " + b.largest",
    r"bias = b.largest \+ \(constant - b.largest\)": "bias = (constant)",
    r" \+ \(a.(?:largest|limb) if a else 0\)": "",
    r"UNIT\*\*2 \+ 1": "UNIT**2",
}


def mutants(source: str, mutations: dict[str, str]) -> Iterator[tuple[int, str, str]]:
    """The line, the text that is replaced, and the source without it."""
    for pattern, replacement in mutations.items():
        for found in re.finditer(pattern, source):
            line = source.count("\n", 0, found.start()) + 1
            yield (
                line,
                found[0].strip(),
                source[: found.start()] + replacement + source[found.end() :],
            )


def passes(tree: Path, changed: list[Path], backend: str) -> bool:
    """Rebuilds these C++ files, and runs the kernel's arithmetic tests."""
    includes = subprocess.check_output([sys.executable, "-m", "pybind11", "--includes"], text=True)
    compiler = ["g++", "-std=c++17", "-O1", "-w", "-fPIC", "-pthread", "-fvisibility=hidden"]
    if changed:
        subprocess.run([*compiler, *includes.split(), "-c", *changed], cwd=tree, check=True)
    module = tree / CPP.parent / "_native.so"
    subprocess.run([*compiler, "-shared", *tree.glob("*.o"), "-o", module], check=True)
    tests = [f"tests/kernel/test_{name}.py" for name in ("ranges", "carries", "loops")]
    command = [sys.executable, "-m", "pytest", "-x", "-k", backend, *tests]
    return subprocess.run(command, cwd=tree, capture_output=True).returncode == 0


def main(names: list[str]) -> int:
    has_avx2 = any(name == "avx2" and runs_here for name, _, runs_here in _native.backends())
    avx2 = CPP / "backends/avx2.cpp" if has_avx2 else Path("tests/kernel/models.cpp")
    survivors = caught = 0
    with tempfile.TemporaryDirectory() as folder:
        tree = Path(folder)
        for part in "zkpoly", "tests":
            shutil.copytree(ROOT / part, tree / part, ignore=shutil.ignore_patterns("*.so"))
        if not passes(
            tree, sorted({tree / avx2, *(tree / CPP).glob("*/*.cpp")}), "avx2 or portable"
        ):
            sys.exit("the tests fail with no mutation")
        headers = {*(tree / CPP).glob("loops/*.hpp"), *(tree / CPP).glob("backends/*.hpp")}
        headers.remove(tree / CPP / "loops/loops.hpp")  # its only arithmetic is there to be timed
        for header in sorted(path for path in headers if path.name in names or not names):
            source = header.read_text()
            for line, text, mutant in mutants(source, MUTATIONS):
                header.write_text(mutant)
                survived = passes(tree, [avx2], "avx2") and passes(
                    tree, [CPP / "backends/portable.cpp"], "portable"
                )
                verdict = "SURVIVED" if survived else "caught"
                print(f"{header.name}:{line}: {text}: {verdict}", flush=True)
                survivors, caught = survivors + survived, caught + (not survived)
            header.write_text(source)
        if ASSEMBLER.name in names or not names:
            source = (tree / ASSEMBLER).read_text()
            passes(tree, [avx2, CPP / "backends/portable.cpp"], "no test")  # This undoes the last.
            for line, text, mutant in mutants(source, LOOSER_BOUNDS):
                (tree / ASSEMBLER).write_text(mutant)
                survived = passes(tree, [], "no_register or portable")
                verdict = "SURVIVED" if survived else "caught"
                print(f"{ASSEMBLER.name}:{line}: {text}: {verdict}", flush=True)
                survivors, caught = survivors + survived, caught + (not survived)
    print(f"{caught} caught, {survivors} survived")
    return 1 if survivors else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
