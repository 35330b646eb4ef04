"""Reads a formula from a source, and reports what was irregular about it."""

from __future__ import annotations

import sys
import warnings

from .._errors import FormulaError, FormulaWarning, InputError
from .._input import Input, plain_text
from .dimacs import Parser

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from .._input import Source
    from .formula import Formula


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
    with Input(source, poll) as file:
        parser = Parser(file.name, plain_text(file.chunks()))
        try:
            formula = parser.parse()
        except InputError as error:
            raise parser.error(str(error)) from error
    for message in parser.warnings:
        if strict:
            raise FormulaError(message)
        warnings.warn(message, FormulaWarning, stacklevel=_levels_to_caller())
    return formula


def _levels_to_caller() -> int:
    """The `stacklevel` at which a warning points to the line that called into proofsat."""
    level, frame = 1, sys._getframe(1)
    ours = ("proofsat", "proofsat_checker")
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] in ours:
        level, frame = level + 1, frame.f_back
    return level
