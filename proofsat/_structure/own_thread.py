"""Makes a call on a thread that the host program never uses, and waits for it.

Starting a thread costs several times as much as handing one a call. So a thread waits a moment for
another call before it ends, but not across a fork.
"""

import os
import threading
from collections.abc import Callable
from queue import Empty, SimpleQueue
from typing import TypeVar

_Result = TypeVar("_Result")
_Job = Callable[["_Caller"], None]
_IDLE_SECONDS = 0.02
_POLL_SECONDS = 0.005


def on_own_thread(call: Callable[[], _Result], poll: Callable[[], None] | None = None) -> _Result:
    """If the wait is interrupted, or `poll` raises in it, the call goes on unheeded."""
    outcomes: SimpleQueue[_Result | BaseException] = SimpleQueue()

    def job(caller: _Caller) -> None:
        outcome: _Result | BaseException
        try:
            outcome = call()
        except BaseException as error:
            outcome = error
        _idle.append(caller)  # first, so that the next call finds it
        outcomes.put(outcome)

    while caller := _take_idle():
        if caller.offer(job):
            break
    else:
        _Caller(job).thread.start()
    while True:
        try:
            outcome = outcomes.get(timeout=None if poll is None else _POLL_SECONDS)
            break
        except Empty:
            pass
        if poll is not None:
            poll()
    if isinstance(outcome, BaseException):
        raise outcome
    return outcome


class _Caller:
    def __init__(self, job: _Job) -> None:
        self.thread = threading.Thread(target=self._serve, name="proofsat-linear", daemon=False)
        self._jobs: SimpleQueue[_Job | None] = SimpleQueue()
        self._jobs.put(job)
        self._has_left = False
        self._leaving = threading.Lock()

    def offer(self, job: _Job | None) -> bool:
        """False if it comes too late. None ends the thread."""
        with self._leaving:
            self._jobs.put(None if self._has_left else job)
            return not self._has_left

    def _serve(self) -> None:
        while job := self._next_job():
            job(self)

    def _next_job(self) -> _Job | None:
        try:
            return self._jobs.get(timeout=_IDLE_SECONDS)
        except Empty:
            with self._leaving:
                self._has_left = self._jobs.empty()
                return None if self._has_left else self._jobs.get()


_idle: list[_Caller] = []  # some may have left


def _take_idle() -> _Caller | None:
    try:
        return _idle.pop()
    except IndexError:
        return None


def _end_idle() -> None:
    while caller := _take_idle():
        caller.offer(None)
        caller.thread.join()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_end_idle, after_in_child=_idle.clear)
