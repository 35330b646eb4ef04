"""Reads a formula from a source, and reports what was irregular about it."""

from __future__ import annotations

import sys
import warnings

from .._errors import FormulaError, FormulaWarning, InputError
from .._input import Input, peek, plain_text
from .dimacs import Parser, Text

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Container, Iterable

    from .._input import Source
    from .formula import Document, Formula

_OPB_HEAD = 256


class OpbFile(FormulaError):  # noqa: N818  # to those who catch it, it is the file
    """The file is OPB or WBO, so it has no clauses. Whoever asked for "opb" finds it here."""

    name = ""
    text = b""


def read(source: Source, *, strict: bool = False) -> Formula:
    """Read DIMACS CNF from a path, "-" for standard input, or a binary or text file object.

    gzip, bzip2 and xz are unpacked. What is irregular but clear, such as a header that miscounts,
    gives a `FormulaWarning`, or with `strict` a `FormulaError`. What is unclear is always a
    `FormulaError`.

    >>> import io
    >>> list(read(io.StringIO("p cnf 2 2\\n1 -2 0\\n2 0\\n")))
    [[1, -2], [2]]
    """
    return read_polled(source, strict, lambda: None)


def read_polled(source: Source, strict: bool, poll: Callable[[], None]) -> Formula:
    """As `read`, calling `poll` between chunks and while a pipe is silent. It raises to stop."""
    return read_document(source, strict, poll, dialects=()).formula


def read_document(
    source: Source,
    strict: bool,
    poll: Callable[[], None],
    *,
    dialects: Container[str],
    places: bool = False,
) -> Document:
    """As `read_polled`, for plain CNF and for those of "icnf", "gcnf" and "wcnf" in `dialects`.

    With "weighted" there too, a file without a header is WCNF unless its name says CNF.
    With "opb" there, an OPB or WBO file raises `OpbFile`, which holds its text.
    With `places`, the document has the lines of its clauses and the names of its variables.
    """
    if hasattr(source, "require"):  # a Problem has a `read` too
        from .diagnose import explain_object

        raise FormulaError(explain_object("expected a file or clauses, not {}", source))
    with Input(source, poll) as file:
        try:
            head, chunks = peek(plain_text(file.chunks()), _OPB_HEAD)
            if _is_opb(file.name, head):
                raise _opb_file(file.name, chunks, "opb" in dialects)
        except InputError as error:
            raise FormulaError(f"{file.name}:1: {error}") from error
        text = Text(file.name, chunks, places)
        try:
            document = _parse(text, dialects)
        except InputError as error:
            raise text.error(str(error)) from error
    report(text.warnings, strict)
    return document


def report(irregularities: Iterable[str], strict: bool) -> None:
    for message in irregularities:
        if strict:
            raise FormulaError(message)
        warnings.warn(message, FormulaWarning, stacklevel=_levels_to_caller())


def _is_opb(name: str, head: bytes) -> bool:
    """By its first line, which DIMACS could not have, or else by its name."""
    line = b"".join(head.lstrip().splitlines()[:1]).lower()
    if line.startswith((b"c", b"p")):
        return False
    term = line.lstrip(b"+- ").lstrip(b"0123456789").lstrip()
    is_term = line.lstrip(b"+- ")[:1].isdigit() and term.split()[:1] != [b"c"]
    is_open = line.split()[-1:] != [b"0"]
    return (
        line.replace(b" ", b"").startswith((b"*", b"min:", b"max:", b"soft:"))
        or (is_term and term.startswith((b"x", b"~", b"*")))
        or (is_term and is_open and b";" in head and term[:1].replace(b"_", b"a").isalpha())
        or (b"=" in line and b";" in line and not line.startswith((b"<", b"{", b"(")))
        or (bool({"opb", "wbo"} & {*_suffixes(name)}) and is_open)
    )


def _opb_file(name: str, chunks: Iterable[bytes], is_wanted: bool) -> FormulaError:
    message = (
        f"{name}:1: the file seems to be OPB or WBO (pseudo-Boolean), which `Problem.read` and "
        "the commands `proofsat solve`, `core` and `relax` read"
    )
    if not is_wanted:
        return FormulaError(message)
    file = OpbFile(message)
    file.name, file.text = name, b"".join(chunks)
    return file


def _parse(text: Text, dialects: Container[str]) -> Document:
    """The first word tells the dialect. The plain parser words the refusal of any other."""
    if "wcnf" in dialects:
        text.scanner.note_lines()
    word, fields = text.next_statement()
    kind = fields[0].lower() if word in (b"p", b"P") and fields else b""
    has_letters = word in (b"i", b"q") and "icnf" in _suffixes(text.name)  # else likely a proof
    if "icnf" in dialects and (kind in (b"inccnf", b"icnf") or has_letters):
        from .icnf import IcnfParser

        return IcnfParser(text).parse(word, fields)
    if "gcnf" in dialects and (kind == b"gcnf" or (word[:1] == b"{" and word[1:2].isdigit())):
        from .gcnf import GcnfParser

        return GcnfParser(text).parse(word, fields)
    if "wcnf" in dialects and (
        kind == b"wcnf" or (not kind and _has_weights(text, word, dialects))
    ):
        from .wcnf import WcnfParser

        return WcnfParser(text).parse(word, fields)
    return Parser(text).parse(word, fields)


def _suffixes(name: str) -> list[str]:
    return name.lower().rpartition("/")[2].split(".")[1:]


def _has_weights(text: Text, word: bytes, dialects: Container[str]) -> bool:
    """Without a header or a hard clause, WCNF looks just like CNF."""
    suffixes = _suffixes(text.name)
    if word in (b"h", b"H") or "wcnf" in suffixes:
        return True
    return "weighted" in dialects and not {"cnf", "gcnf"} & {*suffixes}


def _levels_to_caller() -> int:
    """The `stacklevel` at which a warning points to the line that called into proofsat."""
    level, frame = 1, sys._getframe(1)
    ours = ("proofsat", "proofsat_checker")
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] in ours:
        level, frame = level + 1, frame.f_back
    return level
