"""Turns what a caller may pass as a formula or a proof into what the checkers read."""

from __future__ import annotations

import io
import os

from .._errors import FormulaError, InputError
from .._formula import Document, as_formula, pack_literals, read_document

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Iterator
    from typing import SupportsIndex, TypeAlias, TypeGuard

    from .._formula.formula import Clauses
    from .._input import Source

    Clause: TypeAlias = Iterable[SupportsIndex]
    FormulaSource: TypeAlias = Source | Clauses
    ProofSource: TypeAlias = Source | bytes | bytearray | Iterable[str | Clause]


def is_source(thing: object) -> TypeGuard[Source]:
    return isinstance(thing, str | os.PathLike) or hasattr(thing, "read")


def load_formula(
    formula: FormulaSource, strict: bool, poll: Callable[[], None], grouped: bool = False
) -> Document:
    if is_source(formula):
        dialects = ("gcnf", "wcnf") if grouped else ("icnf",)
        return read_document(formula, strict, poll, dialects=dialects)
    clauses = as_formula(formula)  # type: ignore[arg-type]  # a TypeGuard narrows only if it holds
    return Document(clauses)


def proof_source(proof: ProofSource) -> Source:
    if is_source(proof):
        return proof
    if isinstance(proof, bytes | bytearray):
        return io.BytesIO(proof)
    return Lines(iter(proof))  # type: ignore[arg-type]  # as above


class Lines:
    """Reads as a text proof: lines, as from PySAT's `get_proof()`, or lemmas as clauses."""

    def __init__(self, items: Iterator[str | Clause]) -> None:
        self._items = items

    def read(self, size: int, /) -> str:
        lines = []
        for item in self._items:
            lines.append(as_line(item))
            size -= len(lines[-1])
            if size <= 0:
                break
        return "".join(lines)


def as_line(item: str | Clause) -> str:
    if isinstance(item, bytes):
        item = item.decode("latin-1")
    if isinstance(item, str):
        return item.rstrip("\r\n") + "\n"
    try:
        lits = memoryview(pack_literals(item)).cast("i")
    except FormulaError as error:
        raise InputError(f"a lemma is not a clause: {error}") from error
    return " ".join([*map(str, lits), "0\n"])
