"""Builds the native kernel. Everything else about the package is in pyproject.toml."""

import os
from glob import glob

from pybind11.setup_helpers import ParallelCompile, Pybind11Extension
from setuptools import setup

ParallelCompile().install()

sources = sorted(glob("zkpoly/_kernel/cpp/*/*.cpp"))
flags = ["-O3", "-fno-fast-math", "-Wall", "-Wextra", "-pthread"]
if os.environ.get("ZKPOLY_MODELS"):  # for the tests, on a processor that lacks a back end
    sources.insert(0, "tests/kernel/models.cpp")
    flags.append("-Wno-psabi")  # their vectors never pass from one file to another

setup(
    ext_modules=[
        Pybind11Extension(
            "zkpoly._kernel._native",
            sources,
            depends=sorted(glob("zkpoly/_kernel/cpp/**/*.hpp", recursive=True)),
            cxx_std=17,
            extra_compile_args=flags,
            extra_link_args=["-pthread"],
            # Without a compiler the package still installs, and runs on Python integers.
            optional=not os.environ.get("ZKPOLY_REQUIRE_NATIVE"),
        )
    ]
)
