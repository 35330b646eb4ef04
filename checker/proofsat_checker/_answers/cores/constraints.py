"""The user's constraints, in whichever form they came, as numbered groups of clauses."""

import os
from abc import ABC, abstractmethod
from array import array
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import IO, TYPE_CHECKING, TypeAlias, TypeVar

from ..._errors import FormulaError
from ..._formula import Document, Formula, as_formula, from_packed
from ..._inference.sums import Row

if TYPE_CHECKING:
    from ..._formula.formula import Clauses

Key = TypeVar("Key", bound=Hashable)
Target: TypeAlias = str | os.PathLike[str] | IO[bytes] | IO[str]

# A member, and how its model of all the others differs from that of the entry before.
Witnesses: TypeAlias = list[tuple[int, list[int]]]


class Constraints(ABC):
    """A subclass writes a core's files. That needs no trust: they are checked when read."""

    rows: Mapping[int, Sequence[Row]] = {}  # by group, if it has any: they hold beside its clauses

    def __init__(self, source: "Document | Mapping[Key, Clauses]", hard: "Clauses") -> None:
        hard_formula = as_formula(hard)
        self.keys: list[Hashable] = [None]  # by group: what the user calls it
        self.clauses = [hard_formula._literals]  # by group, packed
        self.sizes = [len(hard_formula)]
        self.document = source if isinstance(source, Document) else None
        if not isinstance(source, Document):
            self._take_named(source)
        elif source.groups is None:
            self.keys += range(len(source.formula))
            self.clauses += each_clause(source.formula)
            self.sizes += [1] * len(source.formula)
        else:
            self._take_grouped(source.formula, source.groups)
        self.weights = [1] * len(self.keys)  # by group: what it costs to drop
        if self.document and self.document.weights:
            self.weights = list(self.document.weights)
            self.keys[1:] = range(len(self.keys) - 1)

    @abstractmethod
    def write_formula(self, formula: Formula, target: Target) -> None: ...

    @abstractmethod
    def write_evidence(
        self, folder: str | os.PathLike[str], groups: Sequence[int], witnesses: Witnesses
    ) -> None: ...

    @property
    def everything(self) -> list[int]:
        return list(range(1, len(self.keys)))

    def formula(self, groups: Sequence[int]) -> Formula:
        """The hard clauses, then those of the groups."""
        return from_packed(b"".join([self.clauses[0], *map(self.clauses.__getitem__, groups)]))

    def sizes_of(self, groups: Sequence[int]) -> list[int]:
        return [self.sizes[group] for group in groups]

    def names_of(self, groups: Iterable[int]) -> list[Hashable]:
        return [self.keys[group] for group in groups]

    def solution(self, model: list[int], dropped: Sequence[int]) -> object:
        """What the user gets for a checked model of all groups but these."""
        return model

    def _take_named(self, named: "Mapping[Key, Clauses]") -> None:
        for key, clauses in named.items():
            try:
                formula = as_formula(clauses)
            except FormulaError as error:
                raise FormulaError(f"constraint {key!r}, a list of clauses: {error}") from None
            self.keys.append(key)
            self.clauses.append(formula._literals)
            self.sizes.append(len(formula))

    def _take_grouped(self, formula: Formula, owners: Sequence[int]) -> None:
        by_number: dict[int, list[bytes]] = {}
        for owner, clause in zip(owners, each_clause(formula), strict=True):
            by_number.setdefault(owner, []).append(clause)
        hard = by_number.pop(0, [])
        self.clauses[0] += b"".join(hard)
        self.sizes[0] += len(hard)
        for number, clauses in sorted(by_number.items()):
            self.keys.append(number)
            self.clauses.append(b"".join(clauses))
            self.sizes.append(len(clauses))


def each_clause(formula: Formula) -> list[bytes]:
    data, numbers = formula._literals, array("i", formula._literals)
    clauses, start = [], 0
    for _ in range(len(formula)):
        end = numbers.index(0, start) + 1
        clauses.append(data[4 * start : 4 * end])
        start = end
    return clauses
