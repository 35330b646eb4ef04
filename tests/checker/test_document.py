"""iCNF, GCNF, and the places of clauses and names. A warning that no test expects fails it."""

import io
import lzma
import subprocess
import sys
from array import array

import pytest
from hypothesis import given
from hypothesis import strategies as st

from proofsat_checker._errors import FormulaError, FormulaWarning
from proofsat_checker._formula import read, read_document
from tests.checker.test_read import Pieces, bytewise

LITERALS = st.lists(st.sampled_from([1, -1, 2, 256, -65536, 2**31 - 1]), max_size=3)
GAPS = st.sampled_from([" ", "\n", "\t", "\r\n", " c a {1} 0\n"])


def load(text, *, strict=False, dialects=("icnf", "gcnf"), places=True):
    file = io.StringIO(text) if isinstance(text, str) else text
    return read_document(file, strict, lambda: None, dialects=dialects, places=places)


def in_chunks(text, size):
    return Pieces(text[i : i + size].encode() for i in range(0, len(text), size))


@pytest.mark.filterwarnings("ignore:.*the line (lacks|goes on)")
@given(st.lists(st.tuples(st.booleans(), LITERALS, GAPS), max_size=8), st.integers(1, 30))
def test_icnf_gives_its_clauses_lines_and_queries(items, size):
    text, clauses, lines, queries = "p inccnf\n", [], [], []
    for is_query, literals, gap in items:
        if is_query:
            queries.append((sum(4 * len(c) + 4 for c in clauses), array("i", literals).tobytes()))
        else:
            text += "" if literals else "\n"  # or the 0 would be a stray
            clauses.append(literals)
            lines.append(text.count("\n") + 1)
        text += gap.join(map(str, ["a"] * is_query + literals + [0])) + gap
    document = load(in_chunks(text, size))
    assert (list(document.formula), list(document.lines)) == (clauses, lines)
    assert (document.queries, document.groups) == (queries, None)


@given(st.lists(st.tuples(st.integers(0, 9), LITERALS, GAPS), max_size=8), st.integers(1, 30))
def test_gcnf_gives_its_clauses_and_groups(items, size):
    text = f"p gcnf {2**31 - 1} {len(items)} 9\n"
    for group, literals, gap in items:
        text += gap.join(map(str, [f"{{{group}}}", *literals, 0])) + gap
    document = load(in_chunks(text, size), places=False)
    assert list(document.formula) == [literals for _, literals, _ in items]
    assert document.groups == array("i", [group for group, _, _ in items])
    assert (document.declared_groups, document.queries, document.lines) == (9, None, None)


@pytest.mark.parametrize("text", ["P INCCNF\rA +1 0\r2 0\r%\r0", "P GCNF 2 1 1\r{01} +2 0\r%\r0"])
def test_a_dialect_is_read_however_it_was_saved(text):
    assert list(load(io.BytesIO(lzma.compress(text.encode("utf-16")))).formula) == [[2]]


@pytest.mark.parametrize(
    ("text", "clauses", "message"),
    [
        ("1 0\np inccnf\na 0\n", [[1]], ":2: the header comes after"),
        ("p inccnf\n1 0\np inccnf\n0\n", [[1], []], ":3: there is a second header"),
        ("{1} 1 0\n{2} 0\n", [[1], []], ":1: there is no 'p gcnf' header"),
        ("p gcnf 1 1 1\n{2} 1 0\n", [[1]], ":1: .*last group is 1, but the body has group 2"),
        ("p gcnf 1 1 1\n{1} 1 0\n{1} 0\n", [[1], []], ":1: .*1 clause, but .* 2 clauses"),
        ("p gcnf 1 1 1\n{1} 1 0\n0\n", [[1]], ":3: a last lone 0"),
        ("p gcnf 1 1 1\n{1} 1", [[1]], ":2: the last clause lacks its 0"),
    ],
)
def test_an_irregular_file_gives_a_warning_or_if_strict_an_error(text, clauses, message):
    with pytest.warns(FormulaWarning, match=message):
        document = load(text)
    assert (list(document.formula), len(document.lines)) == (clauses, len(clauses))
    with pytest.raises(FormulaError, match=message):
        load(text, strict=True)


@pytest.mark.parametrize(
    ("text", "line", "message"),
    [
        ("p inccnf\n1 2\na 1 0\n", 3, "middle of a clause"),
        ("p inccnf\na 1\na 1 0\n", 3, "middle of a query"),
        ("p inccnf\na\np inccnf\n1 0", 3, "middle of a query"),
        ("p inccnf\na 1 0\na", 3, "last query lacks its 0"),
        ("p inccnf\na 1 0\n1\n\n", 3, "last clause lacks its 0"),
        ("p inccnf\na 2147483648 0", 2, "limit"),
        ("p inccnf 1 1\n", 1, "expected p inccnf$"),
        ("p inccnf\np gcnf 1 1 1\n", 2, "expected p inccnf$"),
        ("p cnf 1 1\np inccnf\n", 2, "expected p cnf"),
        ("1 0\na 1 0\n", 2, "if its header is 'p inccnf'"),
        ("p cnf 1 1\n{1} 1 0\n", 2, "if its header is 'p gcnf'"),
        ("p gcnf 1 1\n", 1, "expected p gcnf VARIABLES CLAUSES GROUPS"),
        ("p gcnf 1 1 2147483648\n", 1, "limit"),
        ("p gcnf 1 1 1\n{2147483648} 1 0\n", 2, "limit"),
        ("1 0\n{1} 1 0\n", 2, "no group"),
        ("p gcnf 1 3 1\n{1} 1 0\n1 0\n\n{1} 1 0\n", 3, "no group"),
        ("p gcnf 1 2 1\n{1} 1 0\n1 0\n", 3, "no group"),
        ("p gcnf 1 2 1\n{1} 1 0\n0\n", 3, "no group"),
        ("p gcnf 1 2 1\n{1} 1 0\n1", 3, "no group"),
        ("p gcnf 1 2 1\n{1} 1\n{1} 1 0\n", 3, "middle of a clause"),
        ("p gcnf 1 1 1\n{1} {1} 1 0\n", 2, "middle of a clause"),
        ("p gcnf 1 2 1\n{1} 1 0\n{1}\n", 3, "cut short"),
        ("p gcnf 1 1 1\n{-1} 1 0\n", 2, "starts with its group"),
        ("p gcnf 1 1 1\n{1}1 0\n", 2, "starts with its group"),
        ("p gcnf 1 1 1\n{1} x1 0\n", 2, "XOR"),
    ],
)
def test_anything_else_is_an_error_with_line_and_cause(text, line, message):
    with pytest.raises(FormulaError, match=f"^<stream>:{line}: .*{message}"):
        load(text, places=False)


@pytest.mark.parametrize(
    ("text", "other", "advice"),
    [("p inccnf\n", "gcnf", "proofsat solve"), ("p gcnf 0 0 0\n", "icnf", "proofsat core.*unsat_")],
)
def test_a_dialect_that_is_not_taken_names_what_reads_it(text, other, advice):
    with pytest.raises(FormulaError, match=advice):
        load(text, dialects=[other])
    with pytest.raises(FormulaError, match=advice):
        read(io.StringIO(text))


@pytest.mark.parametrize("wrap", [io.BytesIO, bytewise])
def test_comments_name_variables(wrap):
    data = (
        b"c 1 old\nc 1 caf\xc3\xa9 au lait \r\n c\t2$ aux\rc 3 \xff\nc 4\nc 0 no\nc 2026 a year\n"
        b"p cnf 7 2\n1\n2 0 c 4 trailing\n\n3 0\nc 5 " + b"x" * 999 + b"\nc 6x y\nc 7 last"
    )
    document = load(wrap(data))
    assert document.names == {1: "caf\xe9 au lait", 2: "aux", 3: "\ufffd", 5: "x" * 252, 7: "last"}
    assert list(document.lines) == [9, 12]
    assert load(wrap(data), places=False).names == {}


@pytest.mark.parametrize(
    ("comments", "names"),
    [
        ("c 2 radio\nc 2 -1 0\nc 2 0\nc 2 3 0 dropped", {2: "radio"}),
        ("c 2 radio\nc 2" + " -1" * 200 + " 0", {2: "radio"}),
        ("c 1 2 doors\nc 2 10\nc 3 0 4", {1: "2 doors", 2: "10", 3: "0 4"}),
        ("c varname 2 p_{1,2}", {2: "p_{1,2}"}),
        ("c 7 own\nc x 5 FALSE -4 6 7\nc f::b!0 1", {1: "f::b!0", 5: "x[0]", 6: "x[3]", 7: "own"}),
        ("c seed 4\nc ind 1 2 0\nc size: 3 4\nc d 1 2 0", {}),
    ],
)
def test_names_in_each_dialect_and_comments_that_only_look_like_them(comments, names):
    assert load(io.BytesIO(f"p cnf 7 1\n1 0\n{comments}\n".encode())).names == names


def test_plain_cnf_imports_nothing_for_dialects_or_places():
    code = (
        "import io, sys; from proofsat_checker._formula import read_document as read;"
        "before = set(sys.modules);"
        "read(io.BytesIO(b'p cnf 1 1\\n1 0'), True, int, dialects=('icnf', 'gcnf'));"
        "print(set(sys.modules) - before)"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
