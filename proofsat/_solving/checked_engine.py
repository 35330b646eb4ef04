"""A search joined to the checker and the proof file. No answer leaves here unchecked."""

import time
from collections.abc import Callable
from typing import NamedTuple, Protocol, TypeAlias

from .._arguments.limits import Limits
from .._errors import StateError
from .._writing.proof_file import ProofFile
from .certifier import Certifier
from .interrupts import HeldInterrupt
from .packed import unpacked
from .stats import Stats
from .status import Status

Watch: TypeAlias = Callable[[], None]
Callback: TypeAlias = Callable[[], bool]


class Answer(NamedTuple):
    status: Status
    model: bytes = b""  # packed literals
    failed: tuple[int, ...] = ()  # in the order they were assumed


UNKNOWN = Answer(Status.UNKNOWN)


class Searcher(Protocol):
    """What is asked of a search. `_engine/engine.py` explains each call."""

    def add_clauses(self, literals: bytes) -> int: ...
    def solve(self, assumptions: bytes, conflicts: int | None, callback: Callback) -> int: ...
    def raise_kept_error(self) -> None: ...
    def take_steps(self) -> bytes: ...
    def model(self) -> bytes: ...
    def refutation(self) -> tuple[int, bytes]: ...
    def counters(self) -> dict[str, int]: ...


class CheckedEngine:
    """Clauses and assumptions are packed 32-bit literals that the caller has validated.

    An exception that may have left the engine or the proof half changed is *damage*: every later
    call is refused.
    """

    def __init__(
        self, engine: Searcher, certify: bool, proof_file: ProofFile | None, allow_rat: bool = False
    ) -> None:
        self._searcher = engine
        self._certifier = Certifier(certify, allow_rat)
        self._proof_file = proof_file
        self._solves = 0
        self._seconds = 0.0
        self._started: float | None = None  # of the call that is running
        self._damage: BaseException | None = None

    @property
    def stats(self) -> Stats:
        started = self._started
        seconds = self._seconds + (0 if started is None else time.perf_counter() - started)
        return Stats({"solves": self._solves, "seconds": seconds, **self._searcher.counters()})

    def add_clauses(self, literals: bytes) -> None:
        self._require_intact()
        try:
            first_id = self._searcher.add_clauses(literals)
            self._certifier.add_inputs(literals, first_id)
            if self._proof_file is not None:
                self._proof_file.add_inputs(literals, first_id)
        except BaseException as error:
            self._damage = error
            raise

    def solve(self, assumptions: bytes, limits: Limits, watch: Watch | None = None) -> Answer:
        """`watch` is called every few milliseconds. What it raises leaves the engine usable."""

        def search(breathe: Callback) -> Answer:
            self._solves += 1
            self._prepare()
            if self._proof_file is not None:
                self._proof_file.add_query(assumptions)
            outcome = self._searcher.solve(assumptions, limits.conflicts, breathe)
            answer = self._conclude(outcome, assumptions)
            if self._proof_file is not None and self._proof_file.logs_queries:
                self._log_answer(self._proof_file, answer)
            return answer

        return self._run(search, limits, watch)

    def _prepare(self) -> None:
        """A subclass may bring the engine up to date here, before a query."""

    def _tell_tracer(self) -> None:
        """A subclass may call the user's code here, where an exception does no damage."""

    def _whole_model(self, model: bytes) -> bytes:
        """A subclass may know values that the engine has forgotten."""
        return model

    def _run(
        self, work: Callable[[Callback], Answer], limits: Limits, watch: Watch | None
    ) -> Answer:
        self._require_intact()
        with HeldInterrupt() as interrupt:

            def breathe() -> bool:
                self._pass_on_steps()
                self._certifier.keep_up()
                interrupt.deliver()
                self._tell_tracer()
                if watch is not None:
                    watch()
                return not limits.expired()

            started = self._started = time.perf_counter()
            try:
                answer = work(breathe)
                if self._proof_file is not None:
                    self._proof_file.flush()
            except BaseException as error:
                self._damage = error
                raise
            finally:
                self._certifier.rest()
                self._started = None
                self._seconds += time.perf_counter() - started
            self._searcher.raise_kept_error()
            self._tell_tracer()
        return answer

    def _pass_on_steps(self) -> None:
        try:
            self._consume(self._searcher.take_steps())
        except BaseException as error:  # the proof now has a gap
            self._damage = error
            raise

    def _consume(self, steps: bytes) -> None:
        self._certifier.add_steps(steps)
        if self._proof_file is not None:
            self._proof_file.add_steps(steps)

    def _conclude(self, outcome: int, assumptions: bytes) -> Answer:
        if self._damage is not None:
            raise self._damage
        self._pass_on_steps()
        self._certifier.bound_backlog()
        if outcome == _SAT:
            model = self._searcher.model()
            self._certifier.confirm_model(model, assumptions)
            return Answer(Status.SAT, model)
        if outcome == _UNSAT:
            clause_id, failed = self._searcher.refutation()
            self._certifier.confirm_refutation(clause_id, failed, assumptions)
            is_blamed = set(unpacked(failed)).__contains__
            in_order = dict.fromkeys(filter(is_blamed, unpacked(assumptions)))
            return Answer(Status.UNSAT, failed=tuple(in_order))
        return UNKNOWN

    def _log_answer(self, proof_file: ProofFile, answer: Answer) -> None:
        if answer.status is Status.UNSAT:
            clause_id, failed = self._searcher.refutation()
            proof_file.add_answer(answer.status, failed, clause_id)
        else:
            proof_file.add_answer(answer.status, self._whole_model(answer.model), 0)

    def _require_intact(self) -> None:
        if self._damage is not None:
            raise StateError(
                f"this solver cannot go on after {self._damage!r}; make a new one, or a copy()"
            ) from self._damage


_SAT, _UNSAT = Status.SAT.value, Status.UNSAT.value
