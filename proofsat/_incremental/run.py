"""A solve on a background thread."""

import threading
from collections.abc import Callable

from proofsat_checker._interface import Stats, Status

from .._arguments.limits import Limits
from .._solving.driver import Watch


class Run:
    """What `Solver.start` returns. Once it has ended, read the answer from the solver.

    An exception in the solve is raised by `poll`, `wait` and `stop`.
    """

    def __init__(self, limits: Limits, stats: Callable[[], Stats]) -> None:
        self._limits = limits
        self._read_stats = stats
        self._changed = threading.Condition()
        self._should_pause = False
        self._is_paused = False
        self._outcome: Status | BaseException | None = None

    @property
    def stats(self) -> Stats:
        """The solver's statistics at this moment."""
        return self._read_stats()

    def poll(self) -> Status | None:
        """The answer, or None while the solve goes on."""
        if isinstance(self._outcome, BaseException):
            raise self._outcome
        return self._outcome

    def wait(self, timeout: float | None = None) -> Status | None:
        """The answer, or None if there is none after `timeout` seconds. The solve goes on."""
        with self._changed:
            self._changed.wait_for(lambda: self._outcome is not None, timeout)
        return self.poll()

    def stop(self) -> Status:
        """End the solve. The answer is `UNKNOWN` unless it had just been found."""
        self._limits.expire()
        status = self.wait()
        assert status is not None
        return status

    def pause(self) -> None:
        """Returns once the search stands still, or has ended. Its timeout keeps running."""
        with self._changed:
            self._should_pause = True
            self._changed.wait_for(lambda: self._is_paused or self._outcome is not None)

    def resume(self) -> None:
        with self._changed:
            self._should_pause = False
            self._changed.notify_all()

    def _start(self, work: Callable[[Watch], Status]) -> None:
        threading.Thread(target=self._main, args=(work,), name="proofsat", daemon=True).start()

    def _main(self, work: Callable[[Watch], Status]) -> None:
        outcome: Status | BaseException
        try:
            outcome = work(self._rest_if_paused)
        except BaseException as error:
            outcome = error
        with self._changed:
            self._outcome = outcome
            self._changed.notify_all()

    def _rest_if_paused(self) -> None:
        with self._changed:
            while self._should_pause and not self._limits.expired():
                self._is_paused = True
                self._changed.notify_all()
                self._changed.wait(0.02)
            self._is_paused = False
