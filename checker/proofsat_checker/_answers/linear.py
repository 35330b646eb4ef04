"""A judge that also holds linear rows, such as counts.

A search by cutting planes gets them as they are, with the clauses as rows too. A search on clauses
gets them encoded, once it asks. Either way a model is checked on the rows themselves.

Stored evidence relies on when rows are encoded, and on the batches in which inputs are handed over.
"""

from collections.abc import Callable, Sequence
from operator import neg

from .._formula.literals import packed
from .._inference import RowChecker
from .._inference.require import require
from .._inference.sums import Row, RowList, clauses_as_rows, packed_rows
from .dialogue import Dialogue, DialogueOffers
from .gates import Gates
from .judge import SecondChecker
from .lemmas import Lemmas
from .record import Record
from .result import Answer
from .status import Status


class LinearDialogue(Dialogue):
    def __init__(
        self,
        record: Record,
        rows: Sequence[Row] = (),
        certify: bool = True,
        second: SecondChecker | None = None,
    ) -> None:
        self.posted: list[tuple[str, bytes]] = []  # "clauses", "rows" or "bound", and those packed
        super().__init__(record, certify, second)
        self.unconfirmed = 0  # refutations by rows, which a second checker could not be shown
        self._rows = RowList()
        self._encoded = 0  # so many of the rows
        self._encodings: list[bytes] = []
        self.add_rows(rows)

    def add_rows(self, rows: Sequence[Row]) -> None:
        if rows:
            self.include_variables(packed(lit for row in rows for lit in row.weights))
            self.posted.append(("rows", self._rows.extend(rows)))

    def add_bound(self, row: Row) -> None:
        """A refutation may use it, but a model need not satisfy it."""
        self.posted.append(("bound", packed_rows([row])))

    def offers(self) -> "LinearOffers":
        return LinearOffers(self)

    # For the search

    def rows_from(self, start: int) -> list[Row]:
        return [Row(dict(row.weights), row.bound) for row in self._rows.rows[start:]]

    def hand_over(self, take: Callable[[bytes], int]) -> None:
        self._encode()
        super().hand_over(take)

    def offer_model(self, literals: bytes) -> Answer:
        model = self._variables.complete(literals)
        require(not self._rows.broken(model), "model: it breaks a count")
        return super().offer_model(model)

    def offer_row(self, lemmas: Lemmas[RowChecker], row_id: int, failed: bytes) -> None:
        """The row with this id must be proved, and be false under `failed`; or else those clash."""
        in_order = self._as_assumed(failed)
        if set(in_order).isdisjoint(map(neg, in_order)):
            fault = lemmas.fault(row_id, failed)
            require(fault is None, f"refutation by cutting planes: {fault}")
        self.unconfirmed += self._second is not None
        self._found = Answer(Status.UNSAT, b"", in_order)

    def _whole_formula(self) -> bytes:
        self._encode()
        return b"".join([super()._whole_formula(), *self._encodings])

    def _encode(self) -> None:
        if rows := self._rows.rows[self._encoded :]:
            gates = Gates(self.record.max_var)
            for row in rows:
                gates.impose(row)
            self.record.note_largest(gates.last_var)
            self._encodings.append(gates.clauses.tobytes())
            self._unfetched.append(self._encodings[-1])
            self._encoded += len(rows)

    def _post(self, clauses: bytes) -> None:
        super()._post(clauses)
        self.posted.append(("clauses", clauses))


class RowOffers:
    """All that one search by cutting planes may do. It has a checker of its own."""

    def __init__(self, dialogue: LinearDialogue) -> None:
        self._dialogue = dialogue
        self._lemmas = Lemmas(RowChecker())
        self._seen = 0

    def hand_over(self, take: Callable[[str, bytes], int | None]) -> None:
        """Pass on what is new. The search returns its id of the first row, or None to skip it."""
        for kind, given in self._dialogue.posted[self._seen :]:
            self._seen += 1
            rows = clauses_as_rows(given) if kind == "clauses" else given
            if rows and (first_id := take(kind, rows)) is not None:
                self._lemmas.add_inputs(rows, first_id)

    def add_steps(self, steps: bytes) -> None:
        self._lemmas.add_steps(steps)
        self._lemmas.bound_backlog()

    def offer_refutation(self, row_id: int, failed: bytes) -> None:
        self._dialogue.offer_row(self._lemmas, row_id, failed)


class LinearOffers(DialogueOffers):
    def __init__(self, dialogue: LinearDialogue) -> None:
        super().__init__(dialogue)
        self.clauses = dialogue.record.live_clauses
        self.rows_from = dialogue.rows_from
        self.broken_rows = dialogue._rows.broken
        self.row_offers: Callable[[], RowOffers] = lambda: RowOffers(dialogue)
        self.has_second = dialogue._second is not None
