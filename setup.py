"""Builds the native kernel. Everything else about the package is in pyproject.toml."""

import os
from glob import glob

from pybind11.setup_helpers import ParallelCompile, Pybind11Extension
from setuptools import setup

ParallelCompile().install()

setup(
    ext_modules=[
        Pybind11Extension(
            "zkpoly._kernel._native",
            sorted(glob("zkpoly/_kernel/cpp/*.cpp")),
            depends=sorted(glob("zkpoly/_kernel/cpp/*.hpp")),
            cxx_std=17,
            extra_compile_args=["-O3", "-Wall", "-Wextra", "-pthread"],
            extra_link_args=["-pthread"],
            # Without a compiler the package still installs, and runs on Python integers.
            optional=not os.environ.get("ZKPOLY_REQUIRE_NATIVE"),
        )
    ]
)
