"""Each rule for reading a formula. Any warning that a test does not expect fails it."""

import bz2
import gzip
import io
import itertools
import lzma
import re
import subprocess
import sys
import tracemalloc
import warnings

import pytest
from hypothesis import given
from hypothesis import strategies as st

from proofsat_checker._errors import FormulaError, FormulaWarning
from proofsat_checker._formula import read, read_polled

TEXT = "c caf\xe9 \u2227 \u0d0a\np cnf 30 3\n1 -2 0\n2 30 0\n-1 0\n"
DATA = TEXT.encode()
CLAUSES = [[1, -2], [2, 30], [-1]]
COMPRESSORS = [gzip.compress, bz2.compress, lzma.compress]


class Pieces:
    """A file that gives the pieces one at a time, as a pipe may."""

    def __init__(self, pieces):
        self.pieces = filter(None, pieces)

    def read(self, _size):
        return next(self.pieces, b"")


def bytewise(data):
    return Pieces(data[i : i + 1] for i in range(len(data)))


def outcome(file):
    """The clauses and warnings, or the error."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            return list(read(file)), [str(warning.message) for warning in caught]
        except FormulaError as error:
            return str(error)


SAVED = {
    "plain": DATA,
    "Notepad UTF-8 with BOM": TEXT.replace("\n", "\r\n").encode("utf-8-sig"),
    "PowerShell redirection": b"\xff\xfe" + TEXT.replace("\n", "\r\n").encode("utf-16-le"),
    "UTF-16 BE with BOM": b"\xfe\xff" + TEXT.encode("utf-16-be"),
    "UTF-16 LE": TEXT.encode("utf-16-le"),
    "UTF-16 BE": TEXT.encode("utf-16-be"),
    "UTF-32": TEXT.encode("utf-32"),
    "Windows-1252": TEXT.encode("cp1252", "replace"),
    "Shift JIS": "c \u8868\u793a\n".encode("shift_jis") + DATA,
    "classic Mac": DATA.replace(b"\n", b"\r"),
    "CR doubled by text mode": DATA.replace(b"\n", b"\r\r\n"),
    "tabs": DATA.replace(b" ", b"\t"),
    "blank lines and indents": DATA.replace(b"\n", b" \n\n  "),
    "no final newline": DATA.rstrip(),
    "capitals": b"C NOTE\nP CNF 30 3\n1 -2 0\n2 30 0\n-1 0\n",
    "plus signs and padding": b"p  cnf  30  3\n+1 -02 0\n+2 +30 0\n-1 0\n",
    "split and joined clauses": b"p cnf 30 3\n1\n-2\n0 2 30 0 -1\n 0\n",
    "comments anywhere": b"c\np cnf 30 3 c 4\n1 c 5 0\ncomment 6 0\n-2 0 c\n2 30 0\n-1 0\nc\0\xff",
    "SATLIB tail": DATA + b"%\n0\n\n",
    "text after the tail": DATA + b"% c 1 0\n0\nc 7 0\nthe end\x1a",
    "gzip": gzip.compress(DATA),
    "bzip2": bz2.compress(DATA),
    "xz": lzma.compress(DATA),
    "gzip of UTF-16": gzip.compress(TEXT.encode("utf-16")),
}


@pytest.mark.parametrize("data", SAVED.values(), ids=SAVED)
def test_a_file_is_read_however_it_was_saved(data, tmp_path):
    path = tmp_path / "f.cnf"
    path.write_bytes(data)
    formula = read(path, strict=True)
    assert (list(formula), formula.max_var, formula.declared_vars) == (CLAUSES, 30, 30)
    assert list(read(bytewise(data))) == CLAUSES
    for cut in range(len(data)):
        assert list(read(Pieces([data[:cut], data[cut:]]))) == CLAUSES


@pytest.mark.parametrize(
    ("text", "clauses"),
    [
        ("p cnf 2 4\n1 1 0\n2 -2 0\n1 0\n1 0\n", [[1, 1], [2, -2], [1], [1]]),
        ("p cnf 1 2\n0\n1 0\n", [[], [1]]),
        ("p cnf 1 2\n1 0\n0\n", [[1], []]),
        ("p cnf 0 1\n0", [[]]),
        ("p cnf 0 0", []),
        ("p cnf 9 1\n1 0\n", [[1]]),
        ("p cnf 2147483647 1\n-2147483647 2147483647 0\n", [[-2147483647, 2147483647]]),
    ],
)
def test_clauses_stay_as_they_are_in_the_file(text, clauses):
    assert list(read(io.StringIO(text), strict=True)) == clauses


@pytest.mark.parametrize(
    ("text", "clauses", "message"),
    [
        ("1 2 0\n-1 0\n", [[1, 2], [-1]], ":1: there is no 'p cnf' header.*2 variables and 2 cl"),
        ("p cnf 1 1\np cnf 1 1\n1 0\n", [[1]], ":2: a second header"),
        ("p cnf 1 1\n1 0\np cnf 2 2\n2 0\n0\n", [[1], [2], []], ":3: a second.*3 clauses"),
        ("1 0\np cnf 2 2\n2 0\n", [[1], [2]], ":2: the header comes after"),
        ("c\np cnf 2 5\n1 2 0\n", [[1, 2]], ":2: .* 5 clauses, but .* 1 clause"),
        ("p cnf 2 1\n1 0\n2 0\n", [[1], [2]], "1 clause, but .* 2 clauses"),
        ("p cnf 2 1\n7 0\n", [[7]], "2 variables .* but .* 7 variables"),
        ("p cnf 2 99999999999999999999\n1 0\n", [[1]], "99999999999999999999 clauses"),
        ("p cnf 1 1\n1 0\n0\n\n", [[1]], ":3: a last lone 0"),
        ("p cnf 0 0\n0\n", [], ":2: a last lone 0"),
        ("p cnf 2 2\n1 0\n-1 2", [[1], [-1, 2]], ":3: the last clause lacks its 0"),
        ("p cnf 2 1\n1 2\n%\n0\n", [[1, 2]], ":3: the last clause lacks its 0"),
        ("p cnf 1 1\n1 0\n%\n0\np cnf 1 1\n-1 0\n", [[1]], ":3: clauses follow the '%'"),
        ("p cnf 1 1\n1 0\n% c note\n-1 0", [[1]], ":3: clauses follow"),
        ("p cnf 1 1\n1 0\n% 0\n-1", [[1]], ":3: clauses follow"),
        ("p cnf 1 1\n1 0\n%\n0\n0\n", [[1]], ":3: clauses follow"),
        ("p cnf 1 1\n1 0\n%\n{1} 0\n", [[1]], ":3: clauses follow"),
    ],
)
def test_an_irregular_file_gives_a_warning_or_if_strict_an_error(text, clauses, message):
    with pytest.warns(FormulaWarning, match=message) as caught:
        assert list(read(io.StringIO(text))) == clauses
    assert [warning.filename for warning in caught] == [__file__]
    with pytest.raises(FormulaError, match=message):
        read(io.StringIO(text), strict=True)


@pytest.mark.parametrize(
    ("data", "line", "message"),
    [
        (b"p cnf 2 3\n1 0\n-1 2\n", 3, "cut short"),
        (b"p cnf 2 1\n1 0\n-1 2\n", 3, "cut short"),
        (b"1 0\n-1 2", 2, "cut short"),
        (b"p cnf 2 1\n1\np cnf 2 1\n2 0\n", 3, "middle of a clause"),
        (b"c\np wcnf 2 1 9\n9 1 2 0\n", 2, "WCNF"),
        (b"3 1 0\nh 1 2 0\n", 2, "WCNF"),
        (b"p cnf 2 1\na 1 0\ne 2 0\n1 2 0\n", 2, "QDIMACS"),
        (b"p cnf 2 1\ne 2 0\n1 2 0\n", 2, "QDIMACS"),
        (b"p cnf 2 1\nx1 2 0\n", 2, "XOR"),
        (b"p cnf 2 1\nx -1 2 0\n", 2, "XOR"),
        (b"p inccnf\n1 0\na 1 0\n", 1, "iCNF"),
        (b"p gcnf 1 1 1\n{1} 1 0\n", 1, "GCNF"),
        (b"aag 1 1 0 1 0\n2\n2\n", 1, "AIGER"),
        (b"aig 3 2 0 1 1\n6\n\x02\x02", 1, "AIGER"),
        (b"1 2 0\nd 1 2 3 0\n0\n", 2, "a proof"),
        (b"1 2 0\n1 0\n0\n", 3, "a proof"),
        (b"5 2 0 1 2 0\n6 0 5 3 4 0\n", 2, "LRAT"),
        (b"a\x02\x04\0d\x02\0a\0", 1, "binary proof"),
        (b"s SATISFIABLE\nv 1 0\n", 1, "solver's output"),
        (b"PK\x03\x04\x14\0", 1, "zip"),
        (b"<!DOCTYPE html>\n", 1, "HTML"),
        (gzip.compress(lzma.compress(DATA), mtime=0), 1, "compressed twice"),
        (b"", 1, "is empty"),
        (b"\xef\xbb\xbf\r\n", 1, "is empty"),
        (gzip.compress(b"", mtime=0), 1, "is empty"),
        (b"c nothing\n", 1, "no header and no clauses"),
        (b"p cnf 2\n1 0\n", 1, "expected p cnf VARIABLES CLAUSES"),
        (b"p cnf 2 1 1 0\n", 1, "unexpected header"),
        (b"p cnf -2 1\n", 1, "unexpected header"),
        (b"p cnf 2147483648 1\n1 0\n", 1, "limit"),
        (b"p cnf 1 1\r\n\r\n2147483648 0\r\n", 3, "2147483648.*limit"),
        (b"p cnf 1 1\r\r-2147483648 0\r", 3, "limit"),
        (b"p cnf 1 1\n18446744073709551617 0\n", 2, "limit"),
        (b"p cnf 2 2\n1 0\n% note\n2 0\n", 3, "comment starts with 'c'"),
        ("p cnf 2 1\n1 \u22122 0\n".encode(), 2, "typographic minus"),
        *(
            (b"p cnf 2 1\n1 %s 0\n" % token, 2, "unexpected")
            for token in b"1.0 1e1 2-1 - + --1 -0 0x1 1_0 2,1 cat 2c \0 \x1b[2J".split()
        ),
    ],
)
def test_anything_else_is_an_error_with_file_line_and_cause(data, line, message, tmp_path):
    path = tmp_path / "f.cnf"
    path.write_bytes(data)
    with pytest.raises(FormulaError, match=f"^{re.escape(str(path))}:{line}: .*{message}") as error:
        read(path)
    assert str(error.value).isprintable()
    with pytest.raises(FormulaError, match=f"^<stream>:{line}: "):
        read(bytewise(data))


@pytest.mark.parametrize("name", ["soft.wcnf", "short.drat"])
def test_a_headerless_file_named_as_another_format_is_refused(name, tmp_path):
    (tmp_path / name).write_text("3 1 0\n")
    with pytest.raises(FormulaError, match="add a 'p cnf' header"):
        read(tmp_path / name)


@pytest.mark.parametrize("compress", COMPRESSORS)
@pytest.mark.parametrize("tail", [b"", b"%\n0\n"])
def test_a_cut_or_corrupt_archive_is_never_misread(compress, tail):
    archive = compress(DATA + tail)
    for cut in range(6, len(archive)):
        with pytest.raises(FormulaError, match="archive is cut short"):
            read(io.BytesIO(archive[:cut]))
        damaged = archive[:cut] + bytes([archive[cut] ^ 4]) + archive[cut + 1 :]
        result = outcome(bytewise(damaged))
        assert isinstance(result, str) or result == (CLAUSES, [])


def test_standard_input_may_be_a_pipe_of_compressed_data():
    script = "from proofsat_checker._formula import read; print(list(read('-')))"
    output = subprocess.check_output([sys.executable, "-c", script], input=lzma.compress(DATA))
    assert output.decode().strip() == str(CLAUSES)


@pytest.mark.parametrize("options", [{"mode": "rb"}, {"encoding": "utf-8"}])
def test_an_open_file_is_read_and_left_open(options, tmp_path):
    (tmp_path / "f.cnf").write_text(TEXT, encoding="utf-8-sig")
    with (tmp_path / "f.cnf").open(**options) as file:
        assert list(read(file)) == CLAUSES
        assert not file.closed


def test_a_text_file_that_cannot_be_decoded_names_the_remedy():
    with pytest.raises(FormulaError, match="binary mode"):
        read(io.TextIOWrapper(io.BytesIO(b"c \xff\n"), encoding="utf-8"))


def test_an_error_of_the_system_passes_through(tmp_path):
    with pytest.raises(FileNotFoundError):
        read(tmp_path / "absent.cnf")


@pytest.mark.parametrize("start", [b"", b"p cnf ", b"p cnf 1 1\n", b"p cnf 1 1\n%"])
@pytest.mark.parametrize("filler", [b"0", b"7", b"z", b"\0"])
def test_an_endless_token_is_refused(start, filler):
    with pytest.raises(FormulaError):
        read(Pieces(itertools.chain([start], itertools.repeat(filler * 10))))


@pytest.mark.parametrize("filler", [b"c", b" "])
def test_a_long_line_takes_no_memory(filler):
    pieces = [b"p cnf 1 1 c " if filler == b"c" else b"p cnf 1 1", *[filler * 1000] * 200, b"\n1 0"]
    tracemalloc.start()
    try:
        assert list(read(Pieces(pieces))) == [[1]]
        assert tracemalloc.get_traced_memory()[1] < 50_000
    finally:
        tracemalloc.stop()


def test_polling_stops_an_endless_file():
    calls = itertools.count()

    def poll():
        if next(calls) == 100:
            raise TimeoutError

    with pytest.raises(TimeoutError):
        read_polled(Pieces(itertools.repeat(b"1 2 0\n")), False, poll)


def parse_body(text):
    """The literals and zeros of `text`, or the line of its first bad token."""
    numbers = []
    for line_number, line in enumerate(text.splitlines(), 1):
        for place, word in enumerate(line.split()):
            if word.lower() == b"c" or (place == 0 and word[:1].lower() == b"c"):
                break
            if not re.fullmatch(rb"0+|[-+]?0*[1-9][0-9]*", word) or abs(int(word)) >= 2**31:
                return line_number
            numbers.append(int(word))
    return numbers


WORDS = st.one_of(
    st.integers(-(2**31), 2**31).map(b"%d".__mod__),
    st.sampled_from([b"0", b"0", b"1", b"-2", b"+3", b"c", b"\nC\xff"]),
    st.sampled_from([b"0", b"0", b"4", b"-5", b"06", b"-", b"z"]),
)
GAPS = st.sampled_from([b" ", b" ", b"\t", b"  ", b"\n", b"\r", b"\r\n", b"\f", b" \n\n", b""])


@given(st.lists(st.tuples(WORDS, GAPS), max_size=20), st.integers(1, 40))
def test_any_text_in_any_chunks_reads_as_a_simple_parser_reads_it(tokens, chunk_size):
    body = b"\n" + b"".join(itertools.chain(*tokens)) + b"\n1 0"
    expected = parse_body(body)
    data = b"p cnf 2147483647 %d" % (0 if isinstance(expected, int) else expected.count(0)) + body
    result = outcome(Pieces(data[i : i + chunk_size] for i in range(0, len(data), chunk_size)))
    if isinstance(expected, int):
        assert result.startswith(f"<stream>:{expected}: ")
    else:
        clauses, messages = result
        assert [number for clause in clauses for number in (*clause, 0)] == expected
        assert messages == []
