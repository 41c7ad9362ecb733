"""Removes each carry and each reduction of the native kernel in turn, and expects a test to fail.

Usage: python tools/mutants.py [FILE.hpp ...]
"""

import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CALL = re.compile(r"(?<!Element )\b(?:(?:carry|as_operand)\(|(?:reduce(?:_once)?|fold_\w+)\(m, )")
HEADERS = ["arithmetic.hpp", "elementwise.hpp", "program.hpp", "sums.hpp", "transform.hpp"]


def mutants(source: str) -> Iterator[tuple[int, str, str]]:
    """The line, the call, and the source in which that call gives back its argument."""
    for call in CALL.finditer(source):
        line = source.count("\n", 0, call.start()) + 1
        yield line, call[0].split("(")[0], f"{source[: call.start()]}Element({source[call.end() :]}"


def passes(tree: Path, changed: list[str]) -> bool:
    """Rebuilds these C++ files, and runs the kernel's arithmetic tests."""
    cpp = tree / "zkpoly/_kernel/cpp"
    includes = subprocess.check_output([sys.executable, "-m", "pybind11", "--includes"], text=True)
    compiler = ["g++", "-std=c++17", "-O1", "-fPIC", "-pthread", "-fvisibility=hidden"]
    subprocess.run([*compiler, *includes.split(), "-c", *changed], cwd=cpp, check=True)
    subprocess.run(
        [*compiler, "-shared", *cpp.glob("*.o"), "-o", "../_native.so"], cwd=cpp, check=True
    )
    tests = ["tests/kernel/test_carries.py", "tests/kernel/test_loops.py"]
    command = [sys.executable, "-m", "pytest", "-x", "-k", "not python", *tests]
    return subprocess.run(command, cwd=tree, capture_output=True).returncode == 0


def main(headers: list[str]) -> int:
    survivors = caught = 0
    with tempfile.TemporaryDirectory() as folder:
        tree = Path(folder)
        for part in "zkpoly", "tests":
            shutil.copytree(ROOT / part, tree / part, ignore=shutil.ignore_patterns("*.so"))
        cpp = tree / "zkpoly/_kernel/cpp"
        if not passes(tree, [path.name for path in cpp.glob("*.cpp")]):
            sys.exit("the tests fail with no mutation")
        for header in headers:
            source = (cpp / header).read_text()
            for line, call, mutant in mutants(source):
                (cpp / header).write_text(mutant)
                survived = passes(tree, ["ifma.cpp", "portable.cpp"])
                print(
                    f"{header}:{line}: {call}: {'SURVIVED' if survived else 'caught'}", flush=True
                )
                survivors, caught = survivors + survived, caught + (not survived)
            (cpp / header).write_text(source)
    print(f"{caught} caught, {survivors} survived")
    return 1 if survivors else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:] or HEADERS))
