"""Questions about some of the groups: each group holds only while its selector is assumed."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cached_property
from typing import TypeAlias

from ..._formula import Groups, Tally
from ..._formula.literals import packed, unpacked
from ..._inference.require import require
from ..._inference.sums import Row, RowList
from ..dialogue import DialogueOffers
from ..judge import Search
from ..linear import LinearDialogue
from ..record import Record
from ..result import UNKNOWN, Answer
from ..status import Status
from .constraints import Constraints
from .core import Core

Connect: TypeAlias = Callable[[DialogueOffers], Search]


class Guarded:
    """Variables are renumbered from 1. The selectors come after them, in the order of `chosen`.

    Stored evidence relies on this numbering, and on the order of the clauses and rows.
    """

    def __init__(self, constraints: Constraints, chosen: Sequence[int]) -> None:
        self._constraints = constraints
        self._chosen = [0, *chosen]
        rows = [
            (place, row)
            for place, g in enumerate(self._chosen)
            for row in constraints.rows.get(g, ())
        ]
        counted = [*dict.fromkeys(abs(lit) for _, row in rows for lit in row.weights)]
        naming = packed([*counted, -counted[0], 0] if counted else [])  # a clause that always holds
        sizes = constraints.sizes_of(self._chosen)
        self.sizes = packed([sizes[0] + bool(naming), *sizes[1:]])
        groups = Groups(naming + constraints.formula(chosen)._literals, self.sizes)
        self.clauses = groups.clauses()
        self.hard_bytes = len(naming) + len(constraints.clauses[0])
        self.names = unpacked(groups.variables())
        self.base = len(self.names) - 1
        dense = {sign * var: sign * i for i, var in enumerate(counted, 1) for sign in (1, -1)}
        self.rows = [
            (place, Row({dense[lit]: w for lit, w in row.weights.items()}, row.bound))
            for place, row in rows
        ]
        self._dialogue = LinearDialogue(
            Record(groups.guarded_clauses(), self.base + len(chosen)),
            [row.unless(-(self.base + place)) if place else row for place, row in self.rows],
        )

    def broken_groups(self, model: bytes) -> list[int]:
        """By their places. The model has every variable that is no selector."""
        tally, counts = self._evaluators
        tally.assign(model)
        return sorted({*tally.false_groups(), *(self.rows[i][0] for i in counts.broken(model))})

    @cached_property
    def _evaluators(self) -> tuple[Tally, RowList]:
        return Tally(Groups(self.clauses, self.sizes)), RowList([row for _, row in self.rows])


class Selection(Guarded):
    def __init__(self, constraints: Constraints, chosen: Sequence[int], connect: Connect) -> None:
        super().__init__(constraints, chosen)
        self._search = connect(self._dialogue.offers())
        self._settled: set[int] = set()  # selectors and their negations, as unit clauses
        self._answer = UNKNOWN

    def selectors(self, places: Iterable[int]) -> list[int]:
        return list(map(self.base.__add__, places))

    def group_of(self, selector: int) -> int:
        return self._chosen[selector - self.base]

    def ask(self, assumptions: Iterable[int]) -> Answer:
        """SAT or UNSAT."""
        self._answer = self._dialogue.decide(packed(assumptions), self._search)
        return self._answer

    def settle(self, literal: int) -> None:
        """Assume a selector or its negation in every later question."""
        self._settled.add(literal)
        self._dialogue.add_clause([literal])

    def core(self) -> Core[Hashable]:
        """The groups that the last refutation rests on.

        A model of them would be one of the whole, with just their selectors true. So the refutation
        must assume only selectors, and none both ways.
        """
        used = self._settled.union(self._answer.failed)
        members = [lit for lit in used if lit > 0]
        is_refuted = self._answer.status is Status.UNSAT
        require(is_refuted, "core: it is satisfiable")
        require(
            all(0 < abs(lit) - self.base < len(self._chosen) for lit in used)
            and used.isdisjoint(-lit for lit in members),
            "core: its refutation assumes more than its members",
        )
        return Core(self._constraints, map(self.group_of, members), is_refuted)


class SelectionOffers:
    """All that the search for a minimal core may do and know."""

    def __init__(self, constraints: Constraints, chosen: Sequence[int], connect: Connect) -> None:
        selection = Selection(constraints, chosen, connect)
        self.ask = selection.ask
        self.settle = selection.settle
        self.core = selection.core
        self.selectors = selection.selectors
        self.group_of = selection.group_of
        self.clauses, self.sizes = selection.clauses, selection.sizes
        self.base, self.names = selection.base, selection.names[:]
