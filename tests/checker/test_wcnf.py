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
        ("h 1\nh 2 0\n", 1, "lacks its 0"),
        ("h 1 h 2 0\n", 1, "inside a clause"),
        ("h 1 2147483648 0\n", 1, "too large a variable"),
        ("h 1 x 0\n", 1, "unexpected 'x'"),
        ("3 1 0\np wcnf 1 1 3\n", 2, "must come first"),
        ("p wcnf 1 0 3\np wcnf 1 0 4\n", 2, "only once"),
        ("p wcnf 1\n", 1, "expected p wcnf VARIABLES CLAUSES TOP"),
        ("p wcnf 1 2 3\n1 1 0\n", 1, "header gives 1 variable and 2 clauses"),
        ("h 1 0 0\n5 -1 0\n", 1, "goes on after"),
        ("h 1 0 0\nh 2 0\n", 1, "goes on after"),
        ("h 1 0 2 0\n", 1, "goes on after"),
        ("h 1 0\n0\n5 -1 0\n", 2, "stray 0"),
        ("h\n5 -1 0\n", 1, "lacks its 0"),
        ("p wcnf 5 2 9\n9 1 0 0\n5 -1 0\n", 2, "goes on after"),
        ("p wcnf 5 2 9\n9 1 0\n0\n5 -1 0\n", 3, "stray 0"),
        ("p wcnf 5 2 9\n9 1\n5 -1 0\n", 2, "lacks its 0"),
        ("p wcnf 5 2 9\n9 1\n5 -1 0 2 0\n", 2, "lacks its 0"),
        ("", 1, "no clauses"),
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


@given(st.lists(st.tuples(WEIGHTS, CLAUSES), min_size=1), st.booleans(), st.booleans(), st.data())
def test_one_lost_or_stray_zero_is_never_read(rows, has_header, is_lost, data):
    """But for a 0 at the start of a line, which is a weight."""
    hard = 2**64 if has_header else "h"
    lines = [[hard if w is None else w, *clause, 0] for w, clause in rows]
    line = data.draw(st.sampled_from(lines))
    if is_lost:
        line.pop()
    else:
        line.insert(data.draw(st.integers(1, len(line))), 0)
    header = f"p wcnf 9 {len(rows)} {hard}\n" * has_header
    with pytest.raises(FormulaError):
        load(header + "\n".join(" ".join(map(str, line)) for line in lines), strict=False)


@pytest.mark.parametrize("body", ["9 1\n2 0\n5\n-1 0\n", "9 1 2 0 5 -1 0\n"])
def test_a_header_that_counts_them_lets_clauses_span_or_share_lines(body):
    document = load("p wcnf 2 2 9\n" + body)
    assert (list(document.formula), document.weights) == ([[1, 2], [-1]], [1, 5])


def test_an_empty_file_of_another_kind_is_no_empty_wcnf():
    assert load("", name="f.wcnf").weights == [1]
    for name in ("f.cnf", "f.gcnf"):
        with pytest.raises(FormulaError, match="is empty"):
            load("", name=name, strict=False)
