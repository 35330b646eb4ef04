"""The build says what it lacks, and its C holds none of the traps of Cython's pure Python mode."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
UNITS = sorted(
    source.relative_to(ROOT)
    for package in ("proofsat", "checker")
    for source in (ROOT / package).rglob("_compiled.pyx")
)


def generated(unit):
    return (ROOT / "build" / "c" / unit).with_suffix(".c").read_text(encoding="utf-8")


def test_without_a_compiler_the_error_says_what_to_install():
    command = [sys.executable, "setup.py", "--quiet", "build_ext"]
    environment = {**os.environ, "CC": "no-such-compiler"}
    done = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True)
    assert done.returncode == 1
    assert "needs a C compiler (no-such-compiler)" in done.stderr
    assert "apt install build-essential" in done.stderr


@pytest.mark.parametrize("unit", UNITS, ids=str)
def test_no_call_takes_the_gil_to_look_for_an_exception(unit):
    calls = re.findall(r"(__pyx_f_\w+)\(.*if \(unlikely\(__Pyx_ErrOccurredWithGIL", generated(unit))
    assert set(calls) == set()


@pytest.mark.parametrize("unit", UNITS, ids=str)
def test_no_function_swallows_an_exception(unit):
    assert re.findall(r'__Pyx_WriteUnraisable\("([\w.]+)"', generated(unit)) == []
