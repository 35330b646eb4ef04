"""The generated C holds none of the traps of Cython's pure Python mode."""

import re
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


@pytest.mark.parametrize("unit", UNITS, ids=str)
def test_no_call_takes_the_gil_to_look_for_an_exception(unit):
    calls = re.findall(r"(__pyx_f_\w+)\(.*if \(unlikely\(__Pyx_ErrOccurredWithGIL", generated(unit))
    assert set(calls) == set()


@pytest.mark.parametrize("unit", UNITS, ids=str)
def test_no_function_swallows_an_exception(unit):
    assert re.findall(r'__Pyx_WriteUnraisable\("([\w.]+)"', generated(unit)) == []
