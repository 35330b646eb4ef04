"""Worker processes on this machine that never outlive their block.

Each has a pipe of its own, so its death at any moment reads as the end of that pipe. The workers of
`ProcessPoolExecutor` share one, and it waits for ever for the rest of a result that was cut short.
"""

import os
import pickle
import signal
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, ThreadPoolExecutor
from contextlib import closing, contextmanager
from functools import partial
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from queue import Empty, SimpleQueue
from types import FrameType
from typing import ParamSpec, TypeVar

from .forking import CONTEXT, drop_host_signals, starting_worker

_GRACE_SECONDS = 1.0
_Arguments = ParamSpec("_Arguments")
_Value = TypeVar("_Value")


@contextmanager
def local_workers(jobs: int) -> Iterator[Executor]:
    """On leaving, running tasks are stopped, with a moment to clean up after themselves."""
    with closing(_Workers(jobs)) as workers:
        for _ in range(jobs):
            workers.add()
        yield workers


class _Workers(Executor):
    """A pool of threads, each of which passes its task to an idle process and waits.

    A process that dies fails its own task, and the next `submit` replaces it. Tasks that are
    waiting fail only if no process is left.
    """

    def __init__(self, jobs: int) -> None:
        self._jobs = jobs
        self._threads = ThreadPoolExecutor(max(jobs, 1), "proofsat-link")
        self._processes: list[BaseProcess] = []
        self._idle = SimpleQueue[Connection]()
        self._dead: list[Connection] = []

    def add(self) -> None:
        ours, theirs = CONTEXT.Pipe()
        self._idle.put(ours)
        with theirs, starting_worker():
            process = CONTEXT.Process(target=_serve, args=(theirs, os.getpid()))
            process.start()
            self._processes.append(process)

    def submit(
        self,
        fn: Callable[_Arguments, _Value],
        /,
        *args: _Arguments.args,
        **kwargs: _Arguments.kwargs,
    ) -> Future[_Value]:
        while self._dead:
            self.add()
            self._dead.pop().close()
        return self._threads.submit(self._delegate, partial(fn, *args, **kwargs))

    def close(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        try:
            for process in self._processes:
                process.terminate()
            deadline = time.monotonic() + _GRACE_SECONDS
            for process in self._processes:
                process.join(max(deadline - time.monotonic(), 0))
        finally:
            for process in self._processes:
                process.kill()
                process.join()
        self._threads.shutdown()
        for pipe in self._dead + [self._idle.get() for _ in range(self._idle.qsize())]:
            pipe.close()

    def _idle_pipe(self) -> Connection:
        while True:
            try:
                return self._idle.get(timeout=0.05)
            except Empty:
                if len(self._dead) >= self._jobs:
                    raise BrokenExecutor("every worker process has died") from None

    def _delegate(self, task: Callable[[], _Value]) -> _Value:
        # Not `send`: its buffer, kept by a traceback, trips the collector of Python 3.12 and 3.13.
        request = pickle.dumps(task)
        pipe = self._idle_pipe()
        try:
            pipe.send_bytes(request)
            reply = pipe.recv_bytes()
        except (EOFError, OSError) as error:
            self._dead.append(pipe)
            raise BrokenExecutor("a worker process has died") from error
        self._idle.put(pipe)
        value: _Value
        value, failure = pickle.loads(reply)
        if failure is not None:
            raise failure
        return value


def _serve(pipe: Connection, parent: int) -> None:
    """A worker's life. It ends without a word when it is told to stop or its parent has gone."""
    drop_host_signals()
    os.register_at_fork(after_in_child=pipe.close)  # a task's child must not hold it open
    threading.Thread(target=_follow, args=(parent,), daemon=True).start()
    try:
        while True:
            pipe.send(_attempt(pipe.recv()))
    except (EOFError, OSError, SystemExit):
        os._exit(1)


def _attempt(task: Callable[[], _Value]) -> tuple[_Value | None, Exception | None]:
    signal.signal(signal.SIGTERM, _unwind)
    try:
        return task(), None
    except Exception as error:
        return None, error
    finally:
        signal.signal(signal.SIGTERM, signal.SIG_DFL)  # between tasks nothing needs cleaning up


def _unwind(number: int, frame: FrameType | None) -> None:
    """Let the task's `finally` blocks run, undisturbed by a second signal."""
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    raise SystemExit


def _follow(parent: int) -> None:
    """End this worker if its parent is killed."""
    while os.getppid() == parent:
        time.sleep(0.2)
    os.kill(os.getpid(), signal.SIGTERM)
    time.sleep(_GRACE_SECONDS)
    os._exit(1)
