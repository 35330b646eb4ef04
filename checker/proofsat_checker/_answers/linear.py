"""A judge that also knows linear constraints, and takes weighted sums of them as evidence.

Every model of the clauses satisfies each row. So if a sum of rows, with multipliers that are not
negative, cannot hold while some literals are true, the clause that forbids those follows.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence

from .._inference.require import require
from .._inference.sums import Row, shortfall
from .dialogue import Dialogue, DialogueOffers
from .judge import Judge, Offers, Search
from .record import Record
from .status import Status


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

    def offers(self) -> "LinearOffers":
        return LinearOffers(self)

    # For the search

    def rows_from(self, start: int) -> list[Row]:
        return [row._replace(weights=dict(row.weights)) for row in self.rows[start:]]

    def offer_sum(self, multipliers: Mapping[int, int], true: Sequence[int]) -> int:
        """Forbid that these literals are all true, by a new clause. Returns its number as a row."""
        require(all(0 < abs(lit) <= self.record.max_var for lit in true), "sum: a stray literal")
        require(shortfall(self.rows, multipliers, true) > 0, "sum: it is no contradiction")
        self.sums.append((dict(multipliers), list(true)))
        self.rows.append(Row({-lit: 1 for lit in true}, 1))
        self.add_clause(-lit for lit in true)
        self._admit_new_clauses()
        return len(self.rows) - 1

    def ask_aside(self, connect: Callable[[Offers], Search]) -> None:
        """Put the open question to a search that answers no other, and so may take SR steps."""
        judge = Judge(self.record.live_clauses(), self.certify, allow_rat=True, allow_sr=True)
        answer = judge.ask(self._assumptions, connect(Offers(judge)))
        if answer.status is Status.SAT:
            self.offer_model(answer.model)
        else:
            self._found = answer


class LinearOffers(DialogueOffers):
    def __init__(self, dialogue: LinearDialogue) -> None:
        super().__init__(dialogue)
        self.selectors = dialogue.selectors
        self.rows_from = dialogue.rows_from
        self.units: Callable[[], list[int]] = dialogue.units.copy
        self.offer_sum = dialogue.offer_sum
        self.ask_aside = dialogue.ask_aside
