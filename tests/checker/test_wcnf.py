"""Reading WCNF, in the old form and in that of 2022."""

import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from proofsat_checker._interface import FormulaError, FormulaWarning, read_document

CLAUSES = st.lists(st.integers(-9, 9).filter(bool), max_size=3)
WEIGHTS = st.sampled_from([None, 0, 1, 7, 2**31 - 1, 2**31, 2**63])


def load(text, dialects=("wcnf", "weighted"), name=None, strict=True):
    file = io.StringIO(text)
    if name:
        file.name = name
    return read_document(file, strict, lambda: None, dialects=dialects, places=True)


@given(st.lists(st.tuples(WEIGHTS, CLAUSES), min_size=1), st.sampled_from(["h", 2**64, 2**65]))
def test_both_forms_read_as_written(rows, hard):
    lines = ["c" if hard == "h" else f"p wcnf 9 {len(rows)} {2**64}"]
    lines += [" ".join(map(str, [hard if w is None else w, *clause, 0])) for w, clause in rows]
    document = load("\n".join(lines))
    assert list(document.formula) == [clause for _, clause in rows]
    assert [document.weights[g] if g else None for g in document.groups] == [w for w, _ in rows]
    assert [g for g in document.groups if g] == list(range(1, len(document.weights)))
    assert list(document.lines) == list(range(2, len(rows) + 2))


def test_without_a_top_no_clause_is_hard():
    assert list(load("p wcnf 1 2\n99 1 0\n1 -1 0\n").groups) == [1, 2]


@pytest.mark.parametrize(
    ("text", "line", "why"),
    [
        ("h 1 0\n-2 1 0\n", 2, "weight -2 is negative"),
        ("0 1 0\n1.5 1 0\n", 2, "'1.5'.*whole weight"),
        ("1" * 70 + " 1 0\n", 1, "whole weight"),
        ("1 1 0\n2 1\n", 2, "lacks its 0"),
        ("1 1 0\n2 1\n3 1 0\n", 2, "lacks its 0"),
        ("1 1 0\nh", 2, "lacks its 0"),
        ("1 1 0\n0", 2, "lacks its 0"),
        ("h 1\nh 2 0\n", 2, "inside a clause"),
        ("h 1 2147483648 0\n", 1, "too large a variable"),
        ("h 1 x 0\n", 1, "unexpected 'x'"),
        ("3 1 0\np wcnf 1 1 3\n", 2, "must come first"),
        ("p wcnf 1 0 3\np wcnf 1 0 4\n", 2, "only once"),
        ("p wcnf 1\n", 1, "expected p wcnf VARIABLES CLAUSES TOP"),
        ("p wcnf 1 2 3\n1 1 0\n", 1, "header gives 1 variable and 2 clauses"),
        ("", 1, "is empty"),
        ("c nothing\n", 1, "no clauses"),
    ],
)
def test_what_is_unclear_is_refused_at_its_line(text, line, why):
    with pytest.raises(FormulaError, match=f":{line}: .*{why}"):
        load(text)


def test_bare_numbers_are_read_as_the_name_or_the_caller_says():
    assert load("3 1 0\n").weights == load("3 1 0\n", ["wcnf"], "f.wcnf.gz").weights == [1, 3]
    assert load("p cnf 3 1\n3 1 0\n", name="f.wcnf").weights is None
    for how in ({"dialects": ["wcnf"]}, {"name": "a.wcnf/f.cnf"}):
        with pytest.warns(FormulaWarning, match="no 'p cnf' header"):
            assert load("3 1 0\n", strict=False, **how).weights is None
