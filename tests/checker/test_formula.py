"""A Formula holds exactly the clauses that it was given, and nothing that is not a clause."""

import copy
import io
import pickle
import struct
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from proofsat_checker._errors import FormulaError
from proofsat_checker._formula import Formula, as_formula, pack_literals, read, write_dimacs

LARGEST = 2**31 - 1
LITERALS = st.one_of(st.integers(-11, 11), st.integers(-LARGEST, LARGEST)).filter(bool)
CLAUSE_LISTS = st.lists(st.lists(LITERALS, max_size=5), max_size=10)


@given(CLAUSE_LISTS)
def test_clauses_survive_packing_writing_and_reading(clauses):
    formula = as_formula(clauses)
    largest = max((abs(literal) for clause in clauses for literal in clause), default=0)
    assert (list(formula), len(formula), formula.max_var) == (clauses, len(clauses), largest)
    file = io.BytesIO()
    write_dimacs(formula, file)
    lines = [" ".join(map(str, [*clause, 0])) for clause in clauses]
    assert file.getvalue().decode().split("\n") == [f"p cnf {largest} {len(clauses)}", *lines, ""]
    assert read(io.BytesIO(file.getvalue()), strict=True) == formula


def test_a_large_formula_is_written_whole_to_a_file_that_takes_a_part_at_a_time():
    class Reluctant(io.BytesIO):
        def write(self, data):
            return super().write(data[:50_000])

    clauses = [[i, -i - 1] for i in range(1, 23_000)]
    file = Reluctant()
    write_dimacs(as_formula(clauses), file)
    assert list(read(io.BytesIO(file.getvalue()))) == clauses


@pytest.mark.parametrize(
    "make",
    [list, tuple, iter, np.array, lambda lits: [np.int8(literal) for literal in lits]],
)
def test_any_iterable_of_integers_is_a_clause(make):
    assert pack_literals(make([1, -2])) == struct.pack("=2i", 1, -2)
    assert list(as_formula(make(lits) for lits in ([1, -2], [3]))) == [[1, -2], [3]]


@pytest.mark.parametrize(
    "value",
    [0, 1.0, True, False, np.True_, np.float64(1), "1", b"1", None, [1], 2**31, -(2**31), 2**64],
    ids=repr,
)
def test_what_is_not_a_literal_is_refused_by_position_and_value(value):
    with pytest.raises(FormulaError, match=r"^clause 2: ") as error:
        as_formula([[1], [2, value]])
    assert repr(value) in str(error.value)
    with pytest.raises(FormulaError):
        pack_literals([value])


def test_an_integer_too_long_to_print_is_refused_too():
    with pytest.raises(FormulaError, match="beyond the largest variable"):
        pack_literals([10**5000])


@pytest.mark.parametrize("clause", ["", "1 2", b"12", bytearray(b"1"), 1, np.int64(1), None])
def test_what_is_not_a_clause_is_refused(clause):
    with pytest.raises(FormulaError, match="clause 1: expected an iterable of literals"):
        as_formula([clause])
    with pytest.raises(FormulaError, match="expected an iterable of clauses"):
        as_formula(clause)


def test_an_error_in_the_callers_generator_passes_through():
    with pytest.raises(TypeError, match="has no len"):
        pack_literals(len(item) for item in [1])


def test_a_formula_is_an_immutable_value():
    formula = Formula([[1, -7], []])
    assert as_formula(formula) is formula
    assert {formula, Formula([[1, -7], []]), Formula()} == {formula, Formula([])}
    assert repr(formula) == "<Formula clauses=2 max_var=7>"
    next(iter(formula)).clear()
    with pytest.raises(AttributeError):
        formula.max_var = 1
    assert (list(formula), formula.declared_vars) == ([[1, -7], []], 0)


def test_a_formula_can_be_pickled_and_copied():
    formula = read(io.StringIO("p cnf 9 1\n1 -2 0\n"))
    for twin in (pickle.loads(pickle.dumps(formula)), copy.deepcopy(formula)):
        assert (list(twin), twin.max_var, twin.declared_vars) == ([[1, -2]], 2, 9)


def test_a_pickle_is_checked_for_version_byte_order_and_damage():
    restore, (version, state) = Formula([[1]]).__reduce__()
    assert list(restore(version, ("big", struct.pack(">2i", -3, 0), 0))) == [[-3]]
    with pytest.raises(FormulaError, match="version"):
        restore(version + 1, state)
    with pytest.raises(ValueError, match="end with a zero"):
        restore(version, (sys.byteorder, struct.pack("=i", 1), 0))
