"""Breaks each carry and each reduction of the native kernel in turn, and expects a test to fail.

Usage: python tools/mutants.py [FILE ...]

A mutant meets the `avx2` back end first, which takes in the shared loops and the products in
double precision. While it survives, it goes on to `portable`, and then to the loops for six words
of `portable`, `avx2` and `avx512ifma`. A model stands in for a back end that the processor lacks.
The program loop leaves its reductions to assembler.py, so each bound in that is loosened too.
If only the headers for points are named, no other loop is compiled or tested, which is far quicker.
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
MODELS = Path("tests/kernel/models.cpp")
LOOPS = CPP / "loops/loops.hpp"
POINT_HEADERS = {"inversion.hpp", "coordinates.hpp", "points.hpp"}

# A back end, its file, and a part of the names of its tests. Primes of six words are called "wide".
TRIALS = [
    ("avx2", "avx2", "not wide"),
    ("portable", "portable", "not wide"),
    ("portable", "portable_384", "wide"),
    ("avx2", "avx2_384", "wide"),
    ("avx512ifma", "avx512ifma_384", "wide"),
]

# What to look for, and what takes its place. A call becomes one that gives back its argument.
MUTATIONS = {
    r"(?<!Element )\b(?:pass_)?carr(?:y|ies)\(": "Element(",
    r"\b(?:reduce(?!d)\w*|nudge_\w+|shrink)\(m, ": "Element(",
    r"(?<!Operand )\bcarried_digits\(": "digits(",
    r"\bm\.(?:two|four)_p\b": "zero_limbs",
    r"m\.bits (?:<= most_bits_unreduced|> bits_below_top)": "true",
    r"m\.bits <= most_narrow_bits": "false",
    r"(?<=\? 253 : )380": "384",
    r"104 - shift < 64": "false",
    r" & limb_mask\b": "",
    r" &= limb_mask\b": " += 0",
    r"(?<=\w|\]) >> 52\b": " * 0",
    r"const ThreadSetUp ": "const int ",
    r"terms_per_reduction = 64": "terms_per_reduction = 300",
    r"used \+= size": "used += 0",
    r"(?<=> most_in_a_wide_sum\) )reduce_products\(m\)": "used = 0",
    # the biases and the special cases of the sums of points
    r"(?<=\.x, )m\.p\b|(?<=, )eight_p\b|(?<=, )limbs_of_one(?=\);)": "zero_limbs",
    r"12 \* m\.p\[i\]": "0",
    r"\b(?:set|take)_where\((?!Word|mask)": "(void)std::tuple(",
    r"where_zero\(lowest_limb\((?:sum|term)\.\w, g\)(?: - lowest_limb\(term.x, g\))?\)": "Word{}",
    r"where_zero\(a\.c[01], group\)": "~Word{}",
    r"reduced_difference\(m, ": "[&](auto a, auto b) { return minus(a, b, m.two_p); }(",
}

ASSEMBLER = Path("zkpoly/_kernel/native/assembler.py")
LOOSER_BOUNDS = {
    r"largest >= self._radix": "largest >= self._radix + self._unit",
    r"_LARGEST_LIMB = 1 << 10": "_LARGEST_LIMB = 1 << 11",
    r"5: 16\b": "5: 8",
    r"8: 22\b": "8: 16",
    r"_LIMB_AFTER_SHRINKING = 2": "_LIMB_AFTER_SHRINKING = 0",
    r" - 5 \* self._unit // 2": "",
    r"total < self._radix\*\*2": "total < 2 * self._radix**2",
    r"self._limbs \* self._p \+": "(self._limbs - 1) * self._p +",
    r" \+ self._p \* largest // self._radix": "",
    r"3 \* self._unit // 2 \+ self._p": "3 * self._unit // 2",
    r"self._largest_shrunk\(\) \+ ": "",
    r" \+ b.largest \+ constant": " + b.largest",
    r"bias = b.largest \+ \(constant - b.largest\)": "bias = (constant)",
    r" \+ \(a.(?:largest|limb) if a else 0\)": "",
    r"self._unit\*\*2 \+ 1": "self._unit**2",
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


def rebuild(tree: Path, changed: list[Path]) -> None:
    includes = subprocess.check_output([sys.executable, "-m", "pybind11", "--includes"], text=True)
    compiler = ["g++", "-std=c++17", "-O1", "-fPIC", "-pthread", "-fvisibility=hidden"]
    compiler += ["-w", "-Wno-psabi"]
    subprocess.run([*compiler, *includes.split(), "-c", *changed], cwd=tree, check=True)
    module = tree / CPP.parent / "_native.so"
    subprocess.run([*compiler, "-shared", *tree.glob("*.o"), "-o", module], check=True)


def keep_only_points(loops: Path) -> None:
    """Puts a trap at the start of every other loop, so that the compiler leaves them out."""
    other_loop = r"\b(?!sum_points)\w+\([^()]*\) const override \{"
    loops.write_text(re.sub(other_loop, r"\g<0> __builtin_trap();", loops.read_text()))


def passes(tree: Path, changed: list[Path], topics: list[str], chosen: str) -> bool:
    """Rebuilds these C++ files, and runs the kernel's tests on these topics."""
    if changed:
        rebuild(tree, changed)
    tests = [f"tests/kernel/test_{name}.py" for name in topics]
    # Python could take an earlier mutant's bytecode for this one's, so it writes none.
    command = [sys.executable, "-B", "-m", "pytest", "-x", "-k", chosen, *tests]
    try:
        status = subprocess.run(command, cwd=tree, capture_output=True, timeout=900).returncode
    except subprocess.TimeoutExpired:  # A broken inversion may never end.
        return False
    if status > 1:  # A failed test gives 1, and a crash gives a negative status.
        sys.exit(f"pytest could not run the tests: its status is {status}")
    return status == 0


def main(names: list[str]) -> int:
    runnable = {name for name, _, runs_here in _native.backends() if runs_here}
    # Each trial is a file to rebuild, and the tests that run its loops.
    trials = [
        (CPP / f"backends/{file}.cpp" if backend in runnable else MODELS, f"{backend} and {primes}")
        for backend, file, primes in TRIALS
    ]
    files = sorted({file for file, _ in trials})
    survivors = caught = 0
    with tempfile.TemporaryDirectory() as folder:
        tree = Path(folder)
        for part in "zkpoly", "tests":
            shutil.copytree(
                ROOT / part, tree / part, ignore=shutil.ignore_patterns("*.so", "*.pyc")
            )
        topics = ["ranges", "carries", "loops", "points"]
        if names and POINT_HEADERS.issuperset(names):
            topics = ["points"]
            keep_only_points(tree / LOOPS)
        sources = {*(tree / file for file in files), *(tree / CPP).glob("*/*.cpp")}
        if not passes(tree, sorted(sources), topics, " or ".join(tests for _, tests in trials)):
            sys.exit("the tests fail with no mutation")
        headers = {*(tree / CPP).glob("loops/*.hpp"), *(tree / CPP).glob("backends/*.hpp")}
        headers.remove(tree / LOOPS)  # its only arithmetic is there to be timed
        for header in sorted(path for path in headers if path.name in names or not names):
            source = header.read_text()
            is_scalar = header.name == "portable.hpp"  # No vector back end reads that file.
            own_trials = [trial for trial in trials if "portable" in trial[1] or not is_scalar]
            for line, text, mutant in mutants(source, MUTATIONS):
                header.write_text(mutant)
                survived = all(passes(tree, [file], topics, tests) for file, tests in own_trials)
                verdict = "SURVIVED" if survived else "caught"
                print(f"{header.name}:{line}: {text}: {verdict}", flush=True)
                survivors, caught = survivors + survived, caught + (not survived)
            header.write_text(source)
        if ASSEMBLER.name in names or not names:
            source = (tree / ASSEMBLER).read_text()
            rebuild(tree, files)  # This undoes the last mutant.
            for line, text, mutant in mutants(source, LOOSER_BOUNDS):
                (tree / ASSEMBLER).write_text(mutant)
                survived = passes(tree, [], topics, "no_register or portable")
                verdict = "SURVIVED" if survived else "caught"
                print(f"{ASSEMBLER.name}:{line}: {text}: {verdict}", flush=True)
                survivors, caught = survivors + survived, caught + (not survived)
    print(f"{caught} caught, {survivors} survived")
    return 1 if survivors else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
