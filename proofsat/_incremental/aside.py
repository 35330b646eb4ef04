"""Counting and parity for a query that lasts.

Their proofs define new variables, which a later clause could name. So they are made by a one-shot
search for a judge of its own, while the engine waits. That search only looks, as far as the
engine's work on this query has paid for. If that is not to the end, a longer look comes later.
"""

from collections import Counter
from collections.abc import Mapping

from proofsat_checker._interface import DialogueOffers, Offers, Search

from .._arguments.limits import Limits
from .._searcher import Callback
from .._solving.driver import Driver
from .._structure.one_shot import OneShot
from .._structure.query import ProofRules
from .session import Session

_TICKS_TO_START, _TICKS_A_BYTE = 150_000, 3  # of looking, that the first look must be able to do
_GROWTH = 3
_MOST_PATIENCE = 4
_COUNTS = ("refuted_by_counting", "refuted_by_parity")


class LookingSession(Session):
    """Its steps are not the whole proof, so it takes no proof file or tracer."""

    def __init__(self, dialogue: DialogueOffers, options: Mapping[str, int]) -> None:
        super().__init__(dialogue, options)
        self._options = {**options, "symmetry": False}
        self._patience = 1  # it grows while looks end with nothing
        self._query = b"", -1  # the last one: its assumptions, and the size of the clauses
        self._start = 0  # the engine's ticks when that was first asked
        self._due: int | None = None  # the ticks from then to the next look
        self._counts = Counter(dict.fromkeys(("asides", *_COUNTS), 0))

    def _counters(self) -> dict[str, int]:
        return {**super()._counters(), **self._counts}

    def _search(self, assumptions: bytes, conflicts: int | None, breathe: Callback) -> int:
        """A query that is asked again, as after a limit, keeps what it has paid."""
        if self._query != (query := (assumptions, self._held_bytes)):
            first_look = _TICKS_TO_START + _TICKS_A_BYTE * self._held_bytes
            self._query, self._start = query, self.engine.ticks()
            self._due = self._options["_structure_wait"] * first_look

        def breathe_and_look() -> bool:
            if not breathe() or self._dialogue.is_answered():
                return False
            paid = (self.engine.ticks() - self._start) // self._patience
            if self._due is not None and paid >= self._due:
                self._ask_aside(paid, breathe)
            return not self._dialogue.is_answered()

        return self.engine.solve(assumptions, conflicts, breathe_and_look)

    def _ask_aside(self, paid: int, breathe: Callback) -> None:
        searcher = OneShot(self._options, self._dialogue.certify, ProofRules.RAT_TO_REFUTE)
        searcher.only_look(paid)
        limits = Limits()

        def watch() -> None:
            if not breathe():
                limits.expire()

        def connect(judge: Offers) -> Search:
            return Driver(judge, searcher).within(limits, watch)

        self._dialogue.ask_aside(connect)
        counts = searcher.counters()
        self._counts.update({name: counts[name] for name in _COUNTS}, asides=1)
        if self._dialogue.is_answered():
            self._patience = 1
        elif limits.expired():
            return  # so the look is still due
        elif searcher.looks.are_on:
            self._due = _GROWTH * paid
        else:
            self._due, self._patience = None, min(2 * self._patience, _MOST_PATIENCE)
