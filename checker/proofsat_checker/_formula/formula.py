"""The `Formula` value, the `Document` that a file makes of it, and the ways in and out."""

from __future__ import annotations

import sys

from .._errors import FormulaError
from .._files import write_all
from ._unit import measure, pack_formula, render, unpack_clauses

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array
    from collections.abc import Callable, Iterable, Iterator
    from typing import Protocol, SupportsIndex, TypeAlias

    from .._files import Writable

    class Buffer(Protocol):
        def __buffer__(self, flags: int, /) -> memoryview: ...

    Clauses: TypeAlias = Iterable[Iterable[SupportsIndex]] | Buffer


STATE_VERSION = 1
CLAUSES_PER_BATCH = 256
BYTES_PER_WRITE = 1 << 18


class Formula:
    """An immutable list of clauses, at four bytes a literal.

    Clauses stay exactly as they were given, with repeats and tautologies, so that clause numbers
    in proofs and cores are those of the source. They may also come as an array of integers: flat
    with a 0 after each clause, or with one clause a row.

    >>> formula = Formula([[1, -2], [2]])
    >>> len(formula), formula.max_var, list(formula)
    (2, 2, [[1, -2], [2]])
    """

    __slots__ = ("_count", "_declared_vars", "_literals", "_max_var")

    _literals: bytes
    _count: int
    _max_var: int
    _declared_vars: int

    def __new__(cls, clauses: Clauses = ()) -> Formula:
        return from_packed(pack_formula(clauses))

    @property
    def max_var(self) -> int:
        """The largest variable in any clause, or 0."""
        return self._max_var

    @property
    def declared_vars(self) -> int:
        """The number of variables that the file's header gave, or 0 if there was none."""
        return self._declared_vars

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> Iterator[list[int]]:
        start = 0
        while 4 * start < len(self._literals):
            clauses, start = unpack_clauses(self._literals, start, CLAUSES_PER_BATCH)
            yield from clauses

    def __eq__(self, other: object) -> bool:
        """Equal formulas have the same literals in the same order, whatever their headers said."""
        return self._literals == other._literals if isinstance(other, Formula) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._literals)

    def __repr__(self) -> str:
        return f"<Formula clauses={self._count} max_var={self._max_var}>"

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("a Formula cannot be changed")

    def __delattr__(self, name: str) -> None:
        raise AttributeError("a Formula cannot be changed")

    def __reduce__(self) -> tuple[Callable[..., Formula], tuple[object, ...]]:
        return restore, (STATE_VERSION, (sys.byteorder, self._literals, self._declared_vars))


class Document:
    """All that a file says: every clause, in order, and what its dialect adds to them."""

    def __init__(self, formula: Formula) -> None:
        self.formula = formula

        # iCNF. For each `a` line: the bytes of packed clauses before it, and its packed literals.
        self.queries: list[tuple[int, bytes]] | None = None

        # lidrup-check's ICNF. By a query's index, what its lines `s`, `m`, `v`, `u` and `f` say.
        self.records: dict[int, dict[str, bytes]] = {}

        # GCNF. The group of each clause, and the header's count of groups or 0.
        self.groups: array[int] | None = None
        self.declared_groups = 0

        # WCNF, where each soft clause is a group, counted from 1. The weight of each group.
        self.weights: list[int] | None = None

        # Only if places were asked for. The line on which each clause starts; variables' names.
        self.lines: array[int] | None = None
        self.names: dict[int, str] = {}


def from_packed(literals: bytes, declared_vars: int = 0) -> Formula:
    """The formula of packed clauses. Every `Formula` is made, and so validated, here."""
    formula = object.__new__(Formula)
    count, max_var = measure(literals)
    object.__setattr__(formula, "_literals", literals)
    object.__setattr__(formula, "_count", count)
    object.__setattr__(formula, "_max_var", max_var)
    object.__setattr__(formula, "_declared_vars", declared_vars)
    return formula


def restore(version: int, state: tuple[str, bytes, int]) -> Formula:
    """Unpickle a formula. Pickles name this function, so it must stay here."""
    if version != STATE_VERSION:
        raise FormulaError(f"cannot load a Formula of version {version}, only {STATE_VERSION}")
    byte_order, literals, declared_vars = state
    if byte_order != sys.byteorder:
        from array import array

        swapped = array("i", literals)
        swapped.byteswap()
        literals = swapped.tobytes()
    return from_packed(literals, declared_vars)


def as_formula(clauses: Clauses) -> Formula:
    """`clauses` itself if it is a `Formula`, else a `Formula` of them."""
    return clauses if isinstance(clauses, Formula) else Formula(clauses)


def write_dimacs(formula: Formula, binary_file: Writable) -> None:
    """Write DIMACS that any solver reads: an exact header, one clause a line, no comments."""
    write_all(binary_file, b"p cnf %d %d\n" % (formula.max_var, len(formula)))
    literals = formula._literals
    for start in range(0, len(literals), BYTES_PER_WRITE):
        write_all(binary_file, render(literals[start : start + BYTES_PER_WRITE]))
