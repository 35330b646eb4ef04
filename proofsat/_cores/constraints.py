"""The user's constraints, in whichever form they came, as numbered groups of clauses."""

from array import array
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import TypeVar

from proofsat_checker._interface import Document, Formula, FormulaError, as_formula, from_packed

from .._arguments.limits import Limits
from .._arguments.sources import Clauses, Source, load_document
from .._errors import OptionError, TimeLimitError

Key = TypeVar("Key", bound=Hashable)


class Constraints:
    def __init__(
        self,
        source: Source | Mapping[Key, Clauses],
        hard: Clauses,
        strict: bool,
        limits: Limits,
        places: bool = False,
    ) -> None:
        hard_formula = as_formula(hard)
        self.keys: list[Hashable] = [None]  # by group: what the user calls it
        self.clauses = [hard_formula._literals]  # by group, packed
        self.sizes = [len(hard_formula)]
        self.document: Document | None = None
        if isinstance(source, Mapping):
            self._take_named(source)
            return
        self.document = load_document(source, strict, limits, ("gcnf",), places)
        if self.document is None:
            raise TimeLimitError("the time ran out while the constraints were being read")
        if self.document.groups is None:
            self.keys += range(len(self.document.formula))
            self.clauses += _split(self.document.formula)
            self.sizes += [1] * len(self.document.formula)
        else:
            self._take_grouped(self.document.formula, self.document.groups)

    @property
    def everything(self) -> list[int]:
        return list(range(1, len(self.keys)))

    def formula(self, groups: Sequence[int]) -> Formula:
        """The hard clauses, then those of the groups."""
        return from_packed(b"".join([self.clauses[0], *map(self.clauses.__getitem__, groups)]))

    def sizes_of(self, groups: Sequence[int]) -> list[int]:
        return [self.sizes[group] for group in groups]

    def groups_named(self, keys: Iterable[Hashable]) -> list[int]:
        if isinstance(keys, str):
            raise OptionError(f"prefer takes a list of constraints, such as [{keys!r}]")
        wanted = list(dict.fromkeys(keys))
        numbers = {key: group for group, key in enumerate(self.keys) if group} if wanted else {}
        for key in wanted:
            if key not in numbers:
                raise OptionError(f"the preferred constraint {key!r} does not exist")
        return [numbers[key] for key in wanted]

    def _take_named(self, named: Mapping[Key, Clauses]) -> None:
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
        for owner, clause in zip(owners, _split(formula), strict=True):
            by_number.setdefault(owner, []).append(clause)
        hard = by_number.pop(0, [])
        self.clauses[0] += b"".join(hard)
        self.sizes[0] += len(hard)
        for number, clauses in sorted(by_number.items()):
            self.keys.append(number)
            self.clauses.append(b"".join(clauses))
            self.sizes.append(len(clauses))


def _split(formula: Formula) -> list[bytes]:
    data, numbers = formula._literals, array("i", formula._literals)
    clauses, start = [], 0
    for _ in range(len(formula)):
        end = numbers.index(0, start) + 1
        clauses.append(data[4 * start : 4 * end])
        start = end
    return clauses
