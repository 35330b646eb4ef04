"""Reads a formula from a source, and reports what was irregular about it."""

from __future__ import annotations

import sys
import warnings

from .._errors import FormulaError, FormulaWarning, InputError
from .._input import Input, plain_text
from .dimacs import Parser, Text

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Container

    from .._input import Source
    from .formula import Document, Formula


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
    With `places`, the document has the lines of its clauses and the names of its variables.
    """
    if hasattr(source, "require"):  # a Problem has a `read` too
        from .diagnose import explain_object

        raise FormulaError(explain_object("expected a file or clauses, not {}", source))
    with Input(source, poll) as file:
        text = Text(file.name, plain_text(file.chunks()), places)
        try:
            document = _parse(text, dialects)
        except InputError as error:
            raise text.error(str(error)) from error
    for message in text.warnings:
        if strict:
            raise FormulaError(message)
        warnings.warn(message, FormulaWarning, stacklevel=_levels_to_caller())
    return document


def _parse(text: Text, dialects: Container[str]) -> Document:
    """The first word tells the dialect. The plain parser words the refusal of any other."""
    if "wcnf" in dialects:
        text.scanner.note_lines()
    word, fields = text.next_statement()
    kind = fields[0].lower() if word in (b"p", b"P") and fields else b""
    has_letters = word in (b"i", b"q") and "icnf" in _suffixes(text)  # else it is likely a proof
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


def _suffixes(text: Text) -> list[str]:
    return text.name.lower().rpartition("/")[2].split(".")[1:]


def _has_weights(text: Text, word: bytes, dialects: Container[str]) -> bool:
    """Without a header or a hard clause, WCNF looks just like CNF."""
    suffixes = _suffixes(text)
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
