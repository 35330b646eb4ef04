"""How the commands print results, warnings and errors."""

import os
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from .._errors import FormulaWarning


def emit(text: str) -> None:
    """Print now, so that a failed write is reported here and not again as Python exits."""
    try:
        print(text, flush=True)
    except OSError:
        abandon_output()
        raise


def abandon_output() -> None:
    """Keep Python from trying a failed standard output again at exit."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


@contextmanager
def showing_warnings(prog: str) -> Iterator[None]:
    """Each on one line, with no place in our source."""
    with warnings.catch_warnings():
        warnings.simplefilter("always", FormulaWarning)
        warnings.showwarning = lambda message, *_, **__: _say(f"{prog}: warning: {message}")
        yield


def show_error(prog: str, cause: BaseException | str) -> None:
    if isinstance(cause, KeyboardInterrupt):
        cause = "interrupted"
    elif isinstance(cause, MemoryError):
        cause = f"out of memory: {cause}".removesuffix(": ")
    elif isinstance(cause, OSError) and cause.filename is not None:
        cause = f"{cause.filename}: {cause.strerror}"
    _say(f"{prog}: error: {cause}")


def _say(line: str) -> None:
    print(line, file=sys.stderr)
