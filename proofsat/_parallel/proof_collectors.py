"""How the evidence in a part reaches the judge: as steps, or vouched for by a checker."""

from array import array
from collections import Counter, deque
from typing import Protocol

from proofsat_checker._interface import Formula, Notary, Sealed, Status, unpacked

from .._engine import Renumberer, SharedIds, split_records
from .._writing.step_log import Clause, Log
from .exchange import Exchange
from .messages import Part


class ProofCollector(Protocol):
    key: bytes  # for the workers' checkers, if they have any
    log: Log  # for the steps of the cover
    exchange: Exchange

    def share_formula(self, formula: Formula | bytes) -> Sealed:
        """What the workers start from: the input, or an engine's clauses with their ids."""

    def is_early(self, part: Part) -> bool:
        """Whether it must wait for another part."""

    def take(self, part: Part) -> Clause:
        """The clause that forbids its literals. Raises `ValueError` if it is malformed."""

    def take_steps(self) -> bytes:
        """For the judge."""

    def final_id(self, clause: Clause) -> int:
        """The id under which the judge has this clause of the log."""


class StepMerger:
    """Makes one stream of all steps. Its ids go on from those of the steps that the judge has."""

    key = b""

    def __init__(self, next_id: int) -> None:
        self.log, self.exchange = Log(), Exchange()
        self.log.next_id = next_id
        self._shared = SharedIds()
        self._inputs = range(0)  # the ids of the workers' formula
        self._sessions: dict[str, Renumberer] = {}
        self._parts_taken = Counter[str]()
        self._live = deque[tuple[int, bytes]]()  # the shared lemmas, after their first number
        self._steps: list[bytes] = []

    def go_on_from(self, session: str) -> None:
        """The steps that it has taken so far are in the proof, under their own ids."""
        self._sessions[session] = Renumberer(self.log.next_id - 1, self._shared)

    def share_formula(self, formula: Formula | bytes) -> Sealed:
        if isinstance(formula, Formula):
            self._inputs = range(1, len(formula) + 1)
            return Sealed(formula._literals, b"")
        first_id = self.log.next_id
        copies, self.log.next_id = Renumberer(first_id, SharedIds()).share(formula, 0, first_id)
        self._steps.append(copies)
        self._inputs = range(first_id, self.log.next_id)
        return Sealed(split_records(formula)[1], b"")

    def is_early(self, part: Part) -> bool:
        return part.number > self._parts_taken[part.session]

    def take(self, part: Part) -> Clause:
        log, name = self.log, part.session
        if part.number != (due := self._parts_taken[name]):
            raise ValueError(f"it has number {part.number}, where {due} is due")
        self._parts_taken[name] += 1
        if name not in self._sessions:
            self._sessions[name] = Renumberer(len(self._inputs), self._shared, self._inputs.start)
        self._steps.append(log.take())
        steps, log.next_id = self._sessions[name].renumber(part.steps, log.next_id)
        self._steps.append(steps)
        if part.status is not Status.UNSAT or part.literals:  # nothing follows the empty clause
            self._share(part)
        return _forbidding(part, self._sessions[name].new_id(part.clause_id))

    def take_steps(self) -> bytes:
        steps, self._steps = b"".join([*self._steps, self.log.take()]), []
        return steps

    def final_id(self, clause: Clause) -> int:
        return clause.id

    def _share(self, part: Part) -> None:
        """The proof holds copies of its lemmas, until no task can cite them any more."""
        _, clauses, glues = split_records(part.lemmas)
        number, renumberer = self.exchange.count, self._sessions[part.session]
        if glues:
            self._live.append((number, part.lemmas))
        self.exchange.add(part.session, Sealed(clauses, b""), glues)
        copies, self.log.next_id = renumberer.share(part.lemmas, number, self.log.next_id)
        self._steps.append(copies)
        while self._live and self._live[0][0] < part.expired:
            first_number, lemmas = self._live.popleft()
            self._steps.append(self._shared.drop(lemmas, first_number))


class SealCollector:
    """Passes shared lemmas on unread. A checker of its own sees how the cubes cover all."""

    def __init__(self, judge: Notary) -> None:
        self.key, self.log, self.exchange = judge.key, Log(), Exchange()
        self._judge = judge
        self._cover = Notary(judge.key)

    def share_formula(self, formula: Formula | bytes) -> Sealed:
        if isinstance(formula, Formula):
            return self._judge.vouch(array("q", range(1, len(formula) + 1)).tobytes())
        return self._judge.vouch(split_records(formula)[0])

    def is_early(self, part: Part) -> bool:
        return False

    def take(self, part: Part) -> Clause:
        if part.vouched is None:
            raise ValueError("no checker has vouched for it")
        lemmas, glues, refutation = part.vouched
        self.exchange.add(part.session, lemmas, glues)
        if not refutation.clauses:
            return _forbidding(part, 0)
        self._cover.add_steps(self.log.take())
        clause_id = self.log.number([]).id
        self._cover.admit(refutation, clause_id)
        return _forbidding(part, clause_id)

    def take_steps(self) -> bytes:
        return b""

    def final_id(self, clause: Clause) -> int:
        if clause.id == 0:
            return 0
        self._cover.add_steps(self.log.take())
        clause_id = self._judge.catch_up()
        self._judge.admit(self._cover.vouch(array("q", [clause.id]).tobytes()), clause_id)
        return clause_id


def _forbidding(part: Part, clause_id: int) -> Clause:
    is_refuted = part.status is Status.UNSAT
    return Clause(clause_id, [-lit for lit in unpacked(part.literals)] if is_refuted else [])
