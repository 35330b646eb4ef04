"""Clauses given as arrays of integers, or as PySAT's objects."""

import ctypes
import io
from array import array
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from proofsat_checker._errors import FormulaError
from proofsat_checker._formula import Formula, as_formula

LARGEST = 2**31 - 1
TYPES = [f"{order}{sign}{width}" for order in "<>" for sign in "iu" for width in (1, 2, 4, 8)]


@pytest.mark.parametrize("dtype", TYPES)
def test_every_integer_type_is_read_flat_in_rows_and_strided(dtype):
    high, low = min(np.iinfo(dtype).max, LARGEST), max(np.iinfo(dtype).min, -LARGEST) or 1
    flat = np.array([high, low, 0, 0, 3, 0], dtype)
    for given in (flat, memoryview(flat), flat.repeat(2)[::2], flat[::-1].copy()[::-1]):
        assert list(as_formula(given)) == [[high, low], [], [3]]
    rows = np.array([[high, low, 1], [2, 3, 4]], dtype)
    for given in (rows, rows.T, rows[:, ::2], rows[:0], rows[:, :0]):
        assert list(Formula(given)) == given.tolist()


@pytest.mark.parametrize(
    "given",
    [
        *(array(code, [1, -2, 0]) for code in "bhilq"),
        memoryview(array("i", [1, -2, 0]).tobytes()).cast("i"),
        (ctypes.c_int * 3)(1, -2, 0),
        np.array([[1, -2]], object),
    ],
)
def test_other_arrays_are_read_too(given):
    assert list(as_formula(given)) == [[1, -2]]


@pytest.mark.parametrize(
    "value", [2**31, -(2**31), 2**32, 2**32 + 1, -(2**32), -(2**63), 2**64 - 1]
)
def test_a_value_out_of_range_is_never_wrapped(value):
    for dtype in TYPES:
        if np.iinfo(dtype).min <= value <= np.iinfo(dtype).max:
            with pytest.raises(FormulaError, match=f"^clause 2: the int {value} is beyond"):
                as_formula(np.array([1, 0, value, 0], dtype))


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (array("i", [1, 0, 2]), "clause 2: it lacks the 0"),
        (np.array([[1, 2], [3, 0]]), "clause 2: 0 is not a literal"),
        (array("d", [1, 0]), "not floats"),
        (np.array([[1.0]]), "not floats"),
        (np.array([True, False]), "not bools"),
        (np.array(["1"]), "literals are integers"),
        (np.ones((1, 1, 1), int), "one or two dimensions"),
        (np.ma.array([[1, 2]], mask=[[0, 1]]), "not a literal"),
        (b"\1\0", "plain bytes"),
        (bytearray(b"\1\0"), "plain bytes"),
        (memoryview(b"\1\0\0\0"), "plain bytes"),
        ("f.cnf", "proofsat.read"),
        (Path("f.cnf"), "proofsat.read"),
        (io.StringIO(), "proofsat.read"),
    ],
)
def test_a_refusal_says_why(given, message):
    with pytest.raises(FormulaError, match=message):
        as_formula(given)


def test_a_refused_array_can_be_mended_in_place():
    given = array("i", [1])
    with pytest.raises(FormulaError) as _kept_alive:
        as_formula(given)
    given.append(0)
    assert list(as_formula(given)) == [[1]]


class Cnf(SimpleNamespace):
    def __iter__(self):
        return iter(self.clauses)


@pytest.mark.parametrize("kind", [Cnf, SimpleNamespace])
def test_pysat_formulas_are_taken_whole_or_not_at_all(kind):
    assert list(as_formula(kind(clauses=[[1]]))) == [[1]]
    assert list(as_formula(kind(clauses=[[1]], atmosts=[]))) == [[1]]
    with pytest.raises(FormulaError, match="cardinality"):
        as_formula(kind(clauses=[[1]], atmosts=[[[1, 2], 1]]))
    with pytest.raises(FormulaError, match="WCNF"):
        as_formula(kind(hard=[[1]], soft=[[2]], wght=[1]))
