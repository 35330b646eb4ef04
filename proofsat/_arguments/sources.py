"""What callers may pass as a formula, and loading it within a time limit."""

import os
from collections.abc import Container, Iterable, Iterator
from typing import IO, TYPE_CHECKING, SupportsIndex, TypeAlias, Union, cast

from proofsat_checker._interface import Document, as_formula, read_document

from .limits import Limits

if TYPE_CHECKING:
    from proofsat_checker._interface import Buffer

Literals: TypeAlias = Iterable[SupportsIndex]
Clauses: TypeAlias = Union[Iterable[Literals], "Buffer"]  # flat, with 0 after each clause
File: TypeAlias = str | os.PathLike[str] | IO[bytes] | IO[str]
Source: TypeAlias = File | Clauses


class _OutOfTimeError(Exception):
    pass


def is_file(source: object) -> bool:
    return isinstance(source, str | os.PathLike) or hasattr(source, "read")


def load_document(
    source: Source, strict: bool, limits: Limits, dialects: Container[str], places: bool = False
) -> Document | None:
    """What `source` holds, or None if the time ran out while reading it."""

    def poll() -> None:
        if limits.expired():
            raise _OutOfTimeError

    def polled(clauses: Iterable[Literals]) -> Iterator[Literals]:
        for clause in clauses:
            poll()
            yield clause

    try:
        if is_file(source):
            return read_document(cast(File, source), strict, poll, dialects=dialects, places=places)
        clauses = cast(Iterable[Literals], source)
        return Document(as_formula(polled(clauses) if isinstance(clauses, Iterator) else clauses))
    except _OutOfTimeError:
        return None
