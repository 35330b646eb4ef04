"""A library in a process of its own, so that a crash or a hang is only a finding.

The child loads the library and then forks a *runner*, which serves one sequence after another. A
new runner knows nothing of earlier sequences, and costs a fork but no loading.
"""

import faulthandler
import multiprocessing
import os
import signal
import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import NoReturn, cast

from proofsat._parallel.forking import drop_host_signals

from .._case import Call
from .._faults import FaultError, FuzzError
from .._process import describe_exit, kill_group
from .drivers import Driver, Reply

_SECONDS_TO_LOAD = 60
_LAST_WORDS = 300  # bytes


class Child:
    def __init__(self, load: Callable[[], Driver]) -> None:
        self._output = tempfile.TemporaryFile("a+b", buffering=0)  # noqa: SIM115  # until `close`
        self._pipe, theirs = multiprocessing.Pipe()
        self._is_used = False  # the runner has served a sequence
        self._pid = os.fork()
        if self._pid == 0:
            self._pipe.close()
            _live(load, theirs, self._output.fileno())
        theirs.close()
        try:
            self._receive(_SECONDS_TO_LOAD)
        except BaseException as error:
            self.close()
            if isinstance(error, FaultError):
                raise FuzzError(f"the library failed while it was loaded: {error}") from None
            raise

    @property
    def is_open(self) -> bool:
        return not self._pipe.closed

    def run(self, calls: list[Call], timeout: float, afresh: bool) -> list[Reply]:
        if afresh and self._is_used:
            self._pipe.send(None)
            self._receive(_SECONDS_TO_LOAD)
        self._is_used = True
        self._pipe.send((calls, timeout))
        return cast(list[Reply], self._receive(timeout + _SECONDS_TO_LOAD))

    def close(self) -> None:
        if self.is_open:
            self._pipe.close()
            self._output.close()
            kill_group(self._pid)
            with suppress(ProcessLookupError, ChildProcessError):
                os.kill(self._pid, signal.SIGKILL)  # it may not have its own group yet
                os.waitpid(self._pid, 0)

    def _receive(self, timeout: float) -> object:
        """An integer is the exit status of a runner."""
        try:
            if not self._pipe.poll(timeout):
                raise FaultError("hang", "no answer in time")
            message = self._pipe.recv()
        except BaseException as error:
            last_words = self._last_words()
            self.close()
            if isinstance(error, EOFError | ConnectionError):
                raise FaultError("crash", "its process was lost", last_words) from None
            raise
        if isinstance(message, int):
            self._is_used = False
            if message == -signal.SIGALRM:
                raise FaultError("hang", "no answer in time")
            raise FaultError("crash", describe_exit(message), self._last_words())
        if isinstance(message, Exception):
            raise message
        return message

    def _last_words(self) -> str:
        size = os.fstat(self._output.fileno()).st_size
        tail = os.pread(self._output.fileno(), _LAST_WORDS, max(size - _LAST_WORDS, 0))
        return tail.decode(errors="replace").strip()


def _live(load: Callable[[], Driver], pipe: Connection, output: int) -> NoReturn:
    """Both processes end when the pipe does."""
    try:
        _leave_parent(output)
        try:
            driver = load()
        except FuzzError as error:
            pipe.send(error)
            raise
        pipe.send(None)
        while runner := os.fork():
            status = os.waitstatus_to_exitcode(os.waitpid(runner, 0)[1])
            pipe.send(None if status == -signal.SIGUSR2 else status)
        while request := pipe.recv():
            pipe.send(_attempt(driver, *request))
        signal.raise_signal(signal.SIGUSR2)  # the library itself might exit with any status
    finally:
        os._exit(1)


def _leave_parent(output: int) -> None:
    os.setsid()
    drop_host_signals()
    faulthandler.disable()
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(output, 1)
    os.dup2(output, 2)
    sys.stdout = sys.stderr = open(2, "w", buffering=1, errors="replace")  # noqa: SIM115


def _attempt(driver: Driver, calls: list[Call], timeout: float) -> list[Reply] | FaultError:
    os.ftruncate(2, 0)
    signal.setitimer(signal.ITIMER_REAL, timeout)
    try:
        return driver(calls)
    except FaultError as fault:
        return fault
    except BaseException as error:
        return FaultError("crash", type(error).__name__, str(error))
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
