"""Builds the native kernel. Everything else about the package is in pyproject.toml."""

import os
import sys
from glob import glob

from pybind11.setup_helpers import ParallelCompile, Pybind11Extension
from setuptools import setup

ParallelCompile().install()

sources = sorted(glob("zkpoly/_kernel/cpp/*/*.cpp"))
# Both the compiler and the linker get these, after any flags from the environment.
common_flags = ["-O3", "-fno-fast-math", "-pthread"]
if sys.platform == "darwin" and "MACOSX_DEPLOYMENT_TARGET" not in os.environ:
    # pybind11 would ask for 10.14, which lacks aligned_alloc.
    common_flags.append("-mmacosx-version-min=10.15")
# With -Ofast, -ffast-math or -funsafe-math-optimizations, the linker adds start-up code that rounds
# tiny floats to zero, Python's own included. Each of the three is undone only by its own opposite,
# which for -Ofast is a later -O3.
link_flags = [*common_flags, "-fno-unsafe-math-optimizations"]
flags = [*common_flags, "-Wall", "-Wextra"]
if os.environ.get("ZKPOLY_MODELS"):  # for the tests, on a processor that lacks a back end
    sources.insert(0, "tests/kernel/models.cpp")
    flags.append("-Wno-psabi")  # their vectors never pass from one file to another

setup(
    # This has `pip install -e` put the clone on the import path. With setuptools' import hook
    # instead, Python started beside a clone named zkpoly would take that folder for the package.
    package_dir={"": "."},
    ext_modules=[
        Pybind11Extension(
            "zkpoly._kernel._native",
            sources,
            depends=sorted(glob("zkpoly/_kernel/cpp/**/*.hpp", recursive=True)),
            cxx_std=17,
            extra_compile_args=flags,
            extra_link_args=link_flags,
            # Without a compiler the package still installs, and runs on Python integers.
            optional=not os.environ.get("ZKPOLY_REQUIRE_NATIVE"),
        )
    ],
)
