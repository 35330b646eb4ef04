"""Holds the clauses, puts a question about them, and takes only evidence that it has checked.

A search is handed `Offers`, never the judge, so it cannot change the clauses or the question. It
can only fetch the clauses, add proof steps, and offer a model or a refutation. If it offers
nothing, the answer is UNKNOWN.
"""

import os
from collections.abc import Callable
from operator import neg
from typing import TYPE_CHECKING, Protocol, TypeAlias

from .._errors import TimeLimitError
from .._formula import ModelChecker, VariablesInUse, project
from .._formula.literals import unpacked
from .._inference import HintChecker
from .._inference.require import require
from .lemmas import Lemmas
from .result import UNKNOWN, Answer
from .status import Status

if TYPE_CHECKING:
    from .sharing import Notary

Search: TypeAlias = Callable[[bytes], object]  # is told the assumptions, and may make an offer


class SecondChecker(Protocol):
    name: str
    reads_sr: bool

    def aside(self) -> "SecondChecker": ...
    def close(self) -> None: ...
    def add_inputs(self, literals: bytes, first_id: int) -> None: ...
    def add_steps(self, steps: bytes) -> None: ...
    def agrees(self, clause_id: int, failed: bytes, go_on: Callable[[], bool]) -> bool: ...


class Judge:
    """Clauses and assumptions are packed. Without `certify`, only models are checked."""

    def __init__(
        self,
        clauses: bytes,
        certify: bool,
        allow_rat: bool = False,
        second: SecondChecker | None = None,
        allow_sr: bool = False,
    ) -> None:
        self.certify = certify
        self._lemmas = Lemmas(HintChecker(allow_rat, allow_sr)) if certify else None
        self._second = second if certify else None
        self._models = ModelChecker()
        self._variables = VariablesInUse()
        self._new_clauses = bytearray()  # since the last question
        self._unfetched: list[bytes] = []
        self._listed: dict[bytes, set[bytes]] = {}  # by their variables: values now forbidden
        self._assumptions = b""
        self._found = UNKNOWN
        self._admit(clauses)

    # For whoever asks

    def add_clauses(self, clauses: bytes) -> None:
        self._new_clauses += clauses

    def ask(self, assumptions: bytes, search: Search) -> Answer:
        if self._new_clauses:
            self._admit_new_clauses()
        self._variables.add(assumptions)
        self._assumptions, self._found = assumptions, UNKNOWN
        search(assumptions)
        require(self._assumptions == assumptions, "answer: it is to a question within the question")
        return self._found

    def decide(self, assumptions: bytes, search: Search) -> Answer:
        """SAT or UNSAT."""
        answer = self.ask(assumptions, search)
        if answer.status is Status.UNKNOWN:
            raise TimeLimitError("the time ran out, or the search was interrupted")
        return answer

    def offers(self) -> "Offers":
        return Offers(self)

    # For the search

    def is_answered(self) -> bool:
        return self._found is not UNKNOWN

    def hand_over(self, take: Callable[[bytes], int]) -> None:
        """Pass on the clauses that the search has not seen. It returns its id of the first."""
        if clauses := b"".join(self._unfetched):
            self._unfetched = []
            first_id = take(clauses)
            if self._lemmas:
                self._lemmas.add_inputs(clauses, first_id)
            if self._second:
                self._second.add_inputs(clauses, first_id)

    def add_steps(self, steps: bytes) -> None:
        if self._lemmas:
            self._lemmas.add_steps(steps)
        if self._second:
            self._second.add_steps(steps)

    def notary(self) -> "Notary | None":
        """For a search by several engines, each with a checker beside it.

        None if nothing is checked, or if a second checker must see every step.
        """
        if self._lemmas is None or self._second is not None:
            return None
        from .sharing import Notary

        return Notary(os.urandom(32), self._lemmas.settled_checker())

    def keep_up(self) -> None:
        """Call this now and then during a search."""
        if self._lemmas:
            self._lemmas.keep_up()

    def wind_up(self) -> None:
        """Call this when a search has ended, before its offer."""
        if self._lemmas:
            self._lemmas.bound_backlog()

    def rest(self) -> None:
        """Call this last, even after an exception."""
        if self._lemmas:
            self._lemmas.rest()

    def offer_model(self, literals: bytes) -> Answer:
        """What is checked is what the user gets: each variable in use, in order, and no other."""
        model = self._variables.complete(literals)
        fault = self._models.check(model, self._assumptions)
        require(fault is None, f"model: {fault}")
        for variables, listed in self._listed.items():
            require(project(model, variables) not in listed, "model: it was listed before")
        self._found = Answer(Status.SAT, model)
        return self._found

    def offer_refutation(
        self, clause_id: int, failed: bytes, go_on: Callable[[], bool] = lambda: True
    ) -> Answer:
        """The clause with this id must be proved, and forbid `failed`, some of the assumptions.

        A second checker must agree too. The answer is UNKNOWN if `go_on` ends the wait for it.
        """
        in_order = self._as_assumed(failed)
        self.confirm_clause("refutation", clause_id, failed)
        if self._second and not self._second.agrees(clause_id, failed, go_on):
            return UNKNOWN
        confirmed_by = (self._second.name,) if self._second else ()
        self._found = Answer(Status.UNSAT, b"", in_order, confirmed_by)
        return self._found

    def confirm_clause(self, what: str, clause_id: int, forbidden: bytes) -> None:
        """Require that these literals cannot all hold, as they clash or falsify this clause."""
        literals = unpacked(forbidden)
        if self._lemmas and set(literals).isdisjoint(map(neg, literals)):
            fault = self._lemmas.fault(clause_id, forbidden)
            require(fault is None, f"{what}: {fault}")

    def _as_assumed(self, failed: bytes) -> tuple[int, ...]:
        blamed = set(unpacked(failed))
        in_order = dict.fromkeys(filter(blamed.__contains__, unpacked(self._assumptions)))
        require(len(in_order) == len(blamed), "refutation: it blames what was not assumed")
        return tuple(in_order)

    def _admit_new_clauses(self) -> None:
        if self._new_clauses:
            self._admit(bytes(self._new_clauses))
            self._new_clauses = bytearray()

    def _admit(self, clauses: bytes) -> None:
        self._models.add_clauses(clauses)
        self._variables.add(clauses)
        self._post(clauses)

    def _post(self, clauses: bytes) -> None:
        self._unfetched.append(clauses)


class Offers:
    """All that a search may do. No sequence of these calls leads to a wrong answer."""

    def __init__(self, judge: Judge) -> None:
        self.certify = judge.certify
        self.is_answered = judge.is_answered
        self.hand_over = judge.hand_over
        self.add_steps = judge.add_steps
        self.notary = judge.notary
        self.keep_up = judge.keep_up
        self.wind_up = judge.wind_up
        self.rest = judge.rest
        self.offer_model = judge.offer_model
        self.offer_refutation = judge.offer_refutation
