"""A judge that also knows linear constraints, and takes weighted sums of them as evidence.

Every model of the clauses satisfies each row. So if a sum of rows, with multipliers that are not
negative, cannot hold while some literals are true, the clause that forbids those follows.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

from .dialogue import Dialogue
from .judge import Judge, Search
from .record import Record
from .require import require
from .status import Status


class Row(NamedTuple):
    """The literals that are true weigh `bound` or more. No weight is negative."""

    weights: dict[int, int]
    bound: int
    demand: int | None = None  # if it was written as "at least", of how many

    def unless(self, lit: int) -> "Row":
        weights = {**self.weights, lit: self.weights.get(lit, 0) + max(self.bound, 0)}
        return Row(weights, self.bound, self.demand)


def shortfall(rows: Sequence[Row], multipliers: Mapping[int, int], true: Iterable[int] = ()) -> int:
    """By how much the sum falls short of its bound at best, in exact integers."""
    require(
        all(type(m) is int and m >= 0 and 0 <= row < len(rows) for row, m in multipliers.items()),
        "sum: it is not of known rows with whole multipliers of at least 0",
    )
    total: dict[int, int] = {}
    bound = 0
    for row, multiplier in multipliers.items():
        bound += multiplier * rows[row].bound
        for lit, weight in rows[row].weights.items():
            total[lit] = total.get(lit, 0) + multiplier * weight
    for lit in true:
        total.pop(-lit, None)
    return bound - sum(max(total.get(var, 0), total.get(-var, 0)) for var in set(map(abs, total)))


class LinearDialogue(Dialogue):
    def __init__(
        self,
        record: Record,
        rows: Iterable[Row] = (),
        selectors: range = range(0),
        certify: bool = True,
    ) -> None:
        super().__init__(record, certify)
        self.rows = list(rows)
        self.sums: list[tuple[dict[int, int], list[int]]] = []  # those that were accepted
        self.selectors = selectors  # this and the next only guide the search
        self.units: list[int] = []

    def add_clause(self, literals: Iterable[int], activation: int = 0) -> None:
        super().add_clause(clause := list(literals), activation)
        if len(clause) == 1 and not activation:
            self.units += clause

    def note_at_most(self, literals: Sequence[int], bound: int, unless: int) -> None:
        """The clauses say so of these different literals."""
        if self.rows:
            row = Row({-lit: 1 for lit in literals}, len(literals) - bound)
            self.rows.append(row.unless(unless))

    # For the search

    def offer_sum(self, multipliers: Mapping[int, int], true: Sequence[int]) -> int:
        """Forbid that these literals are all true, by a new clause. Returns its number as a row."""
        require(all(0 < abs(lit) <= self.record.max_var for lit in true), "sum: a stray literal")
        require(shortfall(self.rows, multipliers, true) > 0, "sum: it is no contradiction")
        self.sums.append((dict(multipliers), list(true)))
        self.rows.append(Row({-lit: 1 for lit in true}, 1))
        self.add_clause(-lit for lit in true)
        self._admit_new_clauses()
        return len(self.rows) - 1

    def ask_aside(self, connect: Callable[[Judge], Search]) -> None:
        """Put the open question to a search that answers no other, and so may take SR steps."""
        judge = Judge(self.record.live_clauses(), self.certify, allow_rat=True, allow_sr=True)
        answer = judge.ask(self._assumptions, connect(judge))
        if answer.status is Status.SAT:
            self.offer_model(answer.model)
        else:
            self._found = answer
