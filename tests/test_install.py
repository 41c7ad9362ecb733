"""Where zkpoly is installed: beside a clone, with nowhere to write, and under unsafe flags."""

import os
import runpy
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

import zkpoly

ROOT = Path(__file__).parents[1]
PACKAGE = Path(zkpoly.__file__).parent


def python(folder, *arguments, **settings):
    return subprocess.run(
        [sys.executable, *arguments],
        cwd=folder,
        env=os.environ | {"ZKPOLY_BACKEND": ""} | settings,
        capture_output=True,
        text=True,
        timeout=300,
    )


def copy_package(folder, *left_out):
    shutil.copytree(PACKAGE, folder / "zkpoly", ignore=shutil.ignore_patterns(*left_out))
    return folder


def complaint_in(folder, *installs, **settings):
    """What Python prints in that folder, if it can find no other zkpoly than those installs."""
    code = f"""if True:
        import sys
        sys.meta_path[:] = [f for f in sys.meta_path if "editable" not in repr(f).lower()]
        from zkpoly._kernel import preferred_backend
        sys.path[1:] = {list(map(str, installs))}
        preferred_backend()
        """
    return python(folder, "-c", code, **settings).stderr


@pytest.mark.parametrize(("forced", "kind"), [("", "RuntimeWarning"), ("portable", "ValueError")])
def test_a_clone_that_hides_an_install_is_named(tmp_path, forced, kind):
    clone, site = copy_package(tmp_path / "clone", "*.so"), copy_package(tmp_path / "site", "cpp")
    text = complaint_in(clone, site, ZKPOLY_BACKEND=forced)
    assert kind in text
    assert f"The clone in {clone} hides the install in {site}," in text
    assert "compiler" not in text


def test_an_install_with_no_kernel_is_not_recommended(tmp_path):
    clone, site = copy_package(tmp_path / "clone", "*.so"), copy_package(tmp_path / "site", "*.so")
    assert f"Build it with `pip install -e .` in {clone}," in complaint_in(clone, site)


def test_an_install_with_a_broken_kernel_does_not_hide_itself(tmp_path):
    site = copy_package(tmp_path, "*.so", "cpp")
    (site / "zkpoly/_kernel/_native.so").write_text("no library")
    assert "Reinstall zkpoly with a C++ compiler" in complaint_in(site, site)


def test_with_nowhere_to_write_the_error_names_the_setting(tmp_path):
    """A file stands wherever numba would make a folder, which stops even root."""
    shutil.copytree(
        Path(find_spec("galois").origin).parent,
        tmp_path / "galois",
        ignore=shutil.ignore_patterns("__pycache__"),
        copy_function=os.symlink,
    )
    for folder, _, _ in os.walk(tmp_path):
        Path(folder, "__pycache__").touch()
    nowhere = dict.fromkeys(["HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"], os.devnull)
    result = python(tmp_path, "-c", "from zkpoly import BN254", **nowhere)
    last_line = result.stderr.splitlines()[-1]
    assert last_line.startswith("RuntimeError") and "NUMBA_CACHE_DIR" in last_line


def test_another_failure_of_galois_is_left_as_it_is(tmp_path):
    (tmp_path / "galois.py").write_text("raise RuntimeError('something else')")
    result = python(tmp_path, "-c", "from zkpoly import BN254")
    assert result.stderr.endswith("RuntimeError: something else\n")


@pytest.mark.parametrize("flag", ["-Ofast", "-ffast-math", "-funsafe-math-optimizations"])
def test_unsafe_flags_change_no_floats(tmp_path, flag):
    """The real setup.py builds one function in place of the kernel. Unsafe maths would return x."""
    source = tmp_path / "zkpoly/_kernel/cpp/tiny/tiny.cpp"
    source.parent.mkdir(parents=True)
    source.write_text("""
        #pragma GCC visibility push(default)
        extern "C" double rounded(double x) { return (x + 0x1p52) - 0x1p52; }
        """)
    settings = dict.fromkeys(["CFLAGS", "CXXFLAGS", "CPPFLAGS", "LDFLAGS"], flag)
    settings |= {"ZKPOLY_REQUIRE_NATIVE": "1", "ZKPOLY_MODELS": ""}
    build = python(tmp_path, ROOT / "setup.py", "build_ext", "--inplace", **settings)
    assert build.returncode == 0, build.stderr
    [library] = tmp_path.glob("zkpoly/_kernel/*.so")
    code = f"""if True:
        from ctypes import CDLL, c_double
        from sys import float_info
        rounded = CDLL({str(library)!r}).rounded
        rounded.restype = c_double
        print(rounded(c_double(1.25)), float_info.min / 4 > 0)
        """
    assert python(tmp_path, "-c", code).stdout == "1.0 True\n"


@pytest.mark.parametrize(("chosen", "last"), [(None, ["-mmacosx-version-min=10.15"]), ("13.0", [])])
def test_a_build_on_macos_has_a_target_that_compiles(monkeypatch, chosen, last):
    from pybind11 import setup_helpers

    extensions = []
    monkeypatch.setattr("setuptools.setup", lambda ext_modules, **_: extensions.extend(ext_modules))
    monkeypatch.setattr(setup_helpers, "MACOS", True)
    monkeypatch.setattr("platform.mac_ver", lambda: ("13.0", ("", "", ""), "x86_64"))
    monkeypatch.setattr(sys, "platform", "darwin")
    monkeypatch.delenv("MACOSX_DEPLOYMENT_TARGET", raising=False)
    if chosen:
        monkeypatch.setenv("MACOSX_DEPLOYMENT_TARGET", chosen)
    runpy.run_path(str(ROOT / "setup.py"))
    [kernel] = extensions
    for flags in kernel.extra_compile_args, kernel.extra_link_args:
        assert [flag for flag in flags if "macosx" in flag][-1:] == last
