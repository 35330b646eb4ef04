"""Runs a search for a judge, and writes its proof. Nothing here decides: it only makes offers."""

import time
from collections.abc import Callable
from functools import partial
from typing import TypeAlias

from proofsat_checker._interface import Answer, Offers, Search, StateError, Stats, Status, packed

from .._arguments.limits import Limits
from .._searcher import Callback, Searcher
from .._writing.proof_file import ProofFile
from .interrupts import HeldInterrupt

Watch: TypeAlias = Callable[[], None]

_SAT, _UNSAT = Status.SAT.value, Status.UNSAT.value


class Driver:
    """An exception that may have left the engine or the proof half changed is *damage*: every
    later call is refused.
    """

    def __init__(
        self, judge: Offers, searcher: Searcher, proof_file: ProofFile | None = None
    ) -> None:
        self._judge = judge
        self._searcher = searcher
        self._proof_file = proof_file
        self._solves = 0
        self._seconds = 0.0
        self._started: float | None = None  # of the call that is running
        self._damage: BaseException | None = None
        self._kept: BaseException | None = None  # what ended the wait for a second checker

    @property
    def stats(self) -> Stats:
        started = self._started
        seconds = self._seconds + (0 if started is None else time.perf_counter() - started)
        return Stats({"solves": self._solves, "seconds": seconds, **self._counters()})

    def within(self, limits: Limits, watch: Watch | None = None) -> Search:
        return lambda assumptions: self.solve(assumptions, limits, watch)

    def solve(self, assumptions: bytes, limits: Limits, watch: Watch | None = None) -> None:
        """`watch` is called every few milliseconds. What it raises leaves the engine usable."""

        def search(breathe: Callback) -> None:
            self._solves += 1
            self._prepare()
            if self._proof_file is not None:
                self._proof_file.add_query(assumptions)
            outcome = self._search(assumptions, limits.conflicts, breathe)
            answer = self._conclude(outcome, breathe)
            if self._proof_file is not None and self._proof_file.logs_queries:
                self._log_answer(self._proof_file, answer)

        self._run(search, limits, watch)

    def _search(self, assumptions: bytes, conflicts: int | None, breathe: Callback) -> int:
        return self._searcher.solve(assumptions, conflicts, breathe)

    def _counters(self) -> dict[str, int]:
        return self._searcher.counters()

    def _prepare(self) -> None:
        """Bring the engine up to date, before a query."""
        self._judge.hand_over(self._take_clauses)

    def _take_clauses(self, literals: bytes) -> int:
        first_id = self._searcher.add_clauses(literals)
        if self._proof_file is not None:
            self._proof_file.add_inputs(literals, first_id)
        return first_id

    def _tell_tracer(self) -> None:
        """A subclass may call the user's code here, where an exception does no damage."""

    def _whole_model(self, model: bytes) -> bytes:
        """A subclass may know values that the engine has forgotten."""
        return model

    def _run(self, work: Callable[[Callback], None], limits: Limits, watch: Watch | None) -> None:
        if self._damage is not None:
            raise StateError(
                f"this solver cannot go on after {self._damage!r}; make a new one, or a copy()"
            ) from self._damage
        if self._started is not None:  # the engine is in the middle of something
            raise StateError("a search cannot be entered again from one of its own callbacks")
        with HeldInterrupt() as interrupt:

            def breathe() -> bool:
                self._pass_on_steps()
                self._judge.keep_up()
                interrupt.deliver()
                self._tell_tracer()
                if watch is not None:
                    watch()
                return not limits.expired()

            started = self._started = time.perf_counter()
            try:
                work(breathe)
                if self._proof_file is not None:
                    self._proof_file.flush()
            except BaseException as error:
                self._damage = error
                raise
            finally:
                kept, self._kept = self._kept, None
                self._judge.rest()
                self._started = None
                self._seconds += time.perf_counter() - started
            self._searcher.raise_kept_error()
            if kept is not None:
                raise kept
            self._tell_tracer()

    def _pass_on_steps(self) -> None:
        try:
            steps = self._searcher.take_steps()
            if steps or self._proof_file is not None:  # which notes that a search has begun
                self._consume(steps)
        except BaseException as error:  # the proof now has a gap
            self._damage = error
            raise

    def _consume(self, steps: bytes) -> None:
        self._judge.add_steps(steps)
        if self._proof_file is not None:
            self._proof_file.add_steps(steps)

    def _conclude(self, outcome: int, breathe: Callback = lambda: True) -> Answer | None:
        if self._damage is not None:
            raise self._damage
        self._pass_on_steps()
        self._judge.wind_up()
        if outcome == _SAT:
            return self._judge.offer_model(self._searcher.model())
        if outcome == _UNSAT:
            return self._judge.offer_refutation(
                *self._searcher.refutation(), partial(self._wait, breathe)
            )
        return None

    def _wait(self, breathe: Callback) -> bool:
        """For a second checker. As in a search, Ctrl-C or a tracer's exception does no damage."""
        try:
            return breathe()
        except BaseException as error:
            self._kept = error
            return False

    def _log_answer(self, proof_file: ProofFile, answer: Answer | None) -> None:
        if answer is None or answer.status is Status.UNKNOWN:
            proof_file.add_answer(Status.UNKNOWN, b"", 0)
        elif answer.status is Status.SAT:
            proof_file.add_answer(answer.status, self._whole_model(answer.model), 0)
        else:
            clause_id, _ = self._searcher.refutation()
            proof_file.add_answer(answer.status, packed(answer.failed), clause_id)
