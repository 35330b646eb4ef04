"""A search that takes turns: clause learning, linear programs, and a one-shot solve.

Each turn is longer than the last. Whichever of the first two answered last time goes first.
"""

from collections.abc import Mapping
from itertools import count

from proofsat_checker._interface import (
    Answer,
    LinearOffers,
    Offers,
    Search,
    Status,
    TimeLimitError,
    packed,
)

from .._arguments.limits import Limits
from .._incremental.session import Session
from .._searcher import Callback
from .._solving.driver import Driver, Watch
from .._structure.one_shot import OneShot, ProofRules
from ._branching import Brancher

_FIRST_TICKS, _FIRST_NODES = 3_000_000, 1000  # the former about what importing HiGHS takes
_CONFLICTS_TO_FOLLOW, _TICKS_A_CONFLICT = 500, 1000
_TURN_FOR_ONE_SHOT, _ONE_SHOT_CONFLICTS = 1, 100_000


class _HintedSession(Session):
    _hints = b""

    def follow(self, assumptions: bytes, hints: bytes, limits: Limits) -> None:
        """Assume the hints too. Their refutation is no answer, but they still make good phases."""
        self._hints = hints
        try:
            self.solve(assumptions + hints, limits)
        finally:
            self._hints = b""
        if not self._judge.is_answered():
            self.engine.suggest(hints)

    def _conclude(self, outcome: int, breathe: Callback = lambda: True) -> Answer | None:
        is_of_hints = self._hints and outcome == Status.UNSAT.value
        return super()._conclude(0 if is_of_hints else outcome, breathe)


class Hybrid:
    def __init__(
        self, dialogue: LinearOffers, options: Mapping[str, int], is_linear: bool = False
    ) -> None:
        self._dialogue = dialogue
        self._options = options
        self._session = _HintedSession(dialogue, options)
        self._brancher = Brancher(dialogue)
        self._is_eager = not options["_structure_wait"]  # for tests: always the other two first
        self._is_linear = is_linear
        self._has_answered = False

    @property
    def has_summed(self) -> bool:
        return self._brancher.has_summed

    def within(self, limits: Limits, must_answer: bool = False) -> Search:
        """`must_answer` is for a series of questions, each too short to look at the clock."""

        def search(assumptions: bytes) -> None:
            if must_answer and limits.expired():
                raise TimeLimitError("the time ran out")
            self.solve(assumptions, limits)

        return search

    def steer(self, literals: bytes) -> None:
        self._session.engine.prefer(literals)

    def solve(self, assumptions: bytes, limits: Limits, watch: Watch | None = None) -> None:
        """A conflict of long counters is slow, so a budget of them is turned into ticks."""
        ticks = None if limits.conflicts is None else _TICKS_A_CONFLICT * limits.conflicts
        if ticks is not None and ticks < _FIRST_TICKS:
            self._learn(assumptions, ticks, limits, watch)
            return
        for turn in count():
            if turn or not (self._is_linear or self._is_eager):
                self._is_linear = False
                if not self._learn(assumptions, _FIRST_TICKS << 2 * turn, limits, watch):
                    break
            if self._is_open(limits):
                self._solve_linearly(assumptions, _FIRST_NODES << turn, limits, watch)
            if self._is_open(limits) and turn == (0 if self._is_eager else _TURN_FOR_ONE_SHOT):
                self._solve_once(limits, watch)
            if ticks is not None or not self._is_open(limits):
                break
        self._has_answered = True

    def _is_open(self, limits: Limits) -> bool:
        return not (self._dialogue.is_answered() or limits.expired())

    def _learn(self, assumptions: bytes, ticks: int, limits: Limits, watch: Watch | None) -> bool:
        """Whether it took its whole turn. An engine that stops sooner gets no other."""
        turn, end = Limits(), self._session.engine.ticks() + ticks

        def end_turn_if_due() -> None:
            if watch is not None:
                watch()
            if limits.expired() or self._session.engine.ticks() >= end:
                turn.expire()

        self._session.solve(assumptions, turn, end_turn_if_due)
        return turn.expired()

    def _solve_linearly(
        self, assumptions: bytes, nodes: int, limits: Limits, watch: Watch | None
    ) -> None:
        """The engine turns either finding into an answer, by propagation."""
        finding = self._brancher.search(assumptions, nodes, limits, watch)
        if finding is not None:
            self._session.follow(
                assumptions, packed(finding), limits.with_conflicts(_CONFLICTS_TO_FOLLOW)
            )
        self._is_linear = self._dialogue.is_answered()

    def _solve_once(self, limits: Limits, watch: Watch | None) -> None:
        """It has techniques that an incremental solver cannot use, but keeps nothing it learns.

        So it runs to the end only on a first question that has no counts.
        """
        is_brief = self._has_answered or self._brancher.is_of_use()

        def connect(judge: Offers) -> Search:
            driver = Driver(judge, OneShot(self._options, True, ProofRules.SR))
            return driver.within(
                limits.with_conflicts(_ONE_SHOT_CONFLICTS if is_brief else None), watch
            )

        self._dialogue.ask_aside(connect)
