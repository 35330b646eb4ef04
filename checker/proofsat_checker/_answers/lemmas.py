"""Checks a search's proof steps, in the background while the search is long."""

import os
import threading
from collections import deque
from typing import Generic, TypeVar

from .._errors import ProofError
from .._inference import HintChecker, RowChecker
from .._inference.require import require

_WORTH_A_THREAD = 1 << 18  # bytes of backlog
_MAX_BACKLOG = 1 << 22


_Checker = TypeVar("_Checker", HintChecker, RowChecker)


class Lemmas(Generic[_Checker]):
    """Steps wait in a backlog. A second thread works it off during a long search; the rest is
    checked when an UNSAT answer needs it, so a quick SAT answer pays for none of it.
    """

    def __init__(self, checker: _Checker) -> None:
        self._checker: _Checker = checker
        self._backlog: deque[tuple[bytes, int | None]] = deque()  # inputs have their first id
        self._queued = 0  # bytes of steps ever put in the backlog
        self._checked = 0  # bytes ever taken from it
        self._worker: threading.Thread | None = None
        self._turn = threading.Lock()  # Ctrl-C in `start` may leave a worker that is not known here
        self._resting = False
        self._failure: BaseException | None = None

    def add_inputs(self, literals: bytes, first_id: int) -> None:
        self._backlog.append((literals, first_id))

    def add_steps(self, steps: bytes) -> None:
        if steps:
            self._queued += len(steps)
            self._backlog.append((steps, None))

    def keep_up(self) -> None:
        """Check in the background, and wait if the checker has fallen far behind."""
        if self._worker is not None:
            if self._queued - self._checked > _MAX_BACKLOG:
                self._worker.join()
            if self._worker.is_alive():
                return
        self._raise_failure()
        waiting = self._queued - self._checked
        if waiting >= _WORTH_A_THREAD and not self._start_worker() and waiting > _MAX_BACKLOG:
            self._catch_up()  # seldom, as it pushes the search's clauses out of the cache

    def rest(self) -> None:
        """End the background thread, so that none outlives a call."""
        if self._worker is not None:
            self._resting = True
            self._worker.join()
            self._worker = None
            self._resting = False

    def bound_backlog(self) -> None:
        """Keep a long series of quick answers from piling up unchecked steps."""
        if len(self._backlog) > 1000 or self._queued - self._checked > _MAX_BACKLOG:
            self._catch_up()
        elif self._failure is not None:
            self._raise_failure()

    def fault(self, clause_id: int, forbidden: bytes) -> str | None:
        """None if the clause with this id is proved, and the literals `forbidden` falsify it."""
        self._catch_up()
        try:
            self._checker.confirm(clause_id, forbidden)
        except ProofError as error:
            return str(error)
        return None

    def settled_checker(self) -> _Checker:
        """Once it has checked all that has come."""
        self._catch_up()
        return self._checker

    def _start_worker(self) -> bool:
        if hasattr(os, "sched_getaffinity") and len(os.sched_getaffinity(0)) == 1:
            return False  # it would only take turns with the search
        worker = threading.Thread(target=self._work, name="proofsat-checker")
        try:
            worker.start()
        except RuntimeError:  # no more threads can be had
            return False
        self._worker = worker
        return True

    def _catch_up(self) -> None:
        self.rest()
        self._work()
        self._raise_failure()

    def _work(self) -> None:
        with self._turn:
            try:
                while self._backlog and not self._resting and not self._failure:
                    data, first_id = self._backlog.popleft()
                    if first_id is None:
                        self._checker.check_steps(data)
                        self._checked += len(data)
                    else:
                        self._checker.add_inputs(data, first_id)
            except BaseException as error:  # raised again in the solver's thread
                self._failure = error

    def _raise_failure(self) -> None:
        if self._failure is not None:
            require(not isinstance(self._failure, ProofError), f"proof: {self._failure}")
            raise self._failure
