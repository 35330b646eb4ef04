"""The engine joined to the checker and the proof file. No answer leaves here unchecked."""

import time
from array import array
from collections.abc import Callable
from typing import NamedTuple, Protocol

from ._certifier import Certifier
from ._errors import StateError
from ._interrupts import HeldInterrupt
from ._limits import Limits
from ._proof_file import ProofFile
from ._stats import Stats
from ._status import Status


class Answer(NamedTuple):
    status: Status
    model: bytes = b""  # packed literals
    failed: tuple[int, ...] = ()  # in the order they were assumed


UNKNOWN = Answer(Status.UNKNOWN)


class Searcher(Protocol):
    """What is asked of a search. `_engine/engine.py` explains each call."""

    def add_clauses(self, literals: bytes) -> int: ...
    def solve(
        self, assumptions: bytes, conflicts: int | None, callback: Callable[[], bool]
    ) -> int: ...
    def raise_kept_error(self) -> None: ...
    def take_steps(self) -> bytes: ...
    def model(self) -> bytes: ...
    def refutation(self) -> tuple[int, bytes]: ...
    def counters(self) -> dict[str, int]: ...


class CheckedEngine:
    """Clauses and assumptions are packed 32-bit literals that the caller has validated."""

    def __init__(self, engine: Searcher, certify: bool, proof_file: ProofFile | None) -> None:
        self._engine = engine
        self._certifier = Certifier(certify)
        self._proof_file = proof_file
        self._solves = 0
        self._seconds = 0.0
        self._damage: BaseException | None = None

    @property
    def stats(self) -> Stats:
        return Stats(self._engine.counters() | {"solves": self._solves, "seconds": self._seconds})

    def add_clauses(self, literals: bytes) -> None:
        self._require_intact()
        try:
            first_id = self._engine.add_clauses(literals)
            self._certifier.add_inputs(literals, first_id)
            if self._proof_file is not None:
                self._proof_file.add_inputs(literals, first_id)
        except BaseException as error:
            self._damage = error
            raise

    def solve(
        self, assumptions: bytes, limits: Limits, watch: Callable[[], None] | None = None
    ) -> Answer:
        """`watch` is called every few milliseconds. What it raises leaves the engine usable."""
        self._require_intact()
        started = time.perf_counter()
        self._solves += 1
        with HeldInterrupt() as interrupt:

            def breathe() -> bool:
                nonlocal started
                self._pass_on_steps()
                self._certifier.keep_up()
                interrupt.deliver()
                if watch is not None:
                    now = time.perf_counter()
                    self._seconds += now - started
                    started = now
                    watch()
                return not limits.expired()

            try:
                outcome = self._engine.solve(assumptions, limits.conflicts, breathe)
                answer = self._conclude(outcome, assumptions)
            except BaseException as error:
                self._damage = error
                raise
            finally:
                self._certifier.rest()
                self._seconds += time.perf_counter() - started
            self._engine.raise_kept_error()
        return answer

    def _pass_on_steps(self) -> None:
        try:
            steps = self._engine.take_steps()
            self._certifier.add_steps(steps)
            if self._proof_file is not None:
                self._proof_file.add_steps(steps)
        except BaseException as error:  # the proof now has a gap
            self._damage = error
            raise

    def _conclude(self, outcome: int, assumptions: bytes) -> Answer:
        if self._damage is not None:
            raise self._damage
        self._pass_on_steps()
        if self._proof_file is not None:
            self._proof_file.flush()
        self._certifier.bound_backlog()
        if outcome == Status.SAT.value:
            model = self._engine.model()
            self._certifier.confirm_model(model, assumptions)
            return Answer(Status.SAT, model=model)
        if outcome == Status.UNSAT.value:
            clause_id, failed = self._engine.refutation()
            self._certifier.confirm_refutation(clause_id, failed, assumptions)
            blamed = set(array("i", failed))
            in_order = dict.fromkeys(lit for lit in array("i", assumptions) if lit in blamed)
            return Answer(Status.UNSAT, failed=tuple(in_order))
        return UNKNOWN

    def _require_intact(self) -> None:
        if self._damage is not None:
            raise StateError(
                f"this solver cannot go on after {self._damage!r}; make a new one"
            ) from self._damage
