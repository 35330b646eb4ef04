"""Worker processes on this machine that never outlive their block."""

import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from contextlib import contextmanager
from functools import partial
from types import FrameType
from typing import ParamSpec, TypeVar

_GRACE_SECONDS = 1.0
_Arguments = ParamSpec("_Arguments")
_Value = TypeVar("_Value")


class _Workers(ProcessPoolExecutor):
    def submit(
        self,
        fn: Callable[_Arguments, _Value],
        /,
        *args: _Arguments.args,
        **kwargs: _Arguments.kwargs,
    ) -> Future[_Value]:
        return super().submit(_run_task, partial(fn, *args, **kwargs))


def _run_task(task: Callable[[], _Value]) -> _Value:
    """A worker that is told to stop ends here. The executor would give it the next task."""
    try:
        signal.signal(signal.SIGTERM, _unwind)
        try:
            return task()
        finally:
            signal.signal(signal.SIGTERM, signal.SIG_DFL)  # between tasks nothing needs cleaning up
    except SystemExit:
        os._exit(1)


@contextmanager
def local_workers(jobs: int) -> Iterator[Executor]:
    """On leaving, running tasks are stopped, with a moment to clean up after themselves."""
    # Forking is quick and needs no `__main__` guard in the user's script, but is unsafe on macOS.
    context = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    executor = _Workers(jobs, context, _start_worker, (os.getpid(),))
    try:
        yield executor
    finally:
        workers = list(executor._processes.values())  # Python 3.14 is the first to expose this
        for worker in workers:
            worker.terminate()
        deadline = time.monotonic() + _GRACE_SECONDS
        for worker in workers:
            worker.join(max(deadline - time.monotonic(), 0))
            worker.kill()
        executor.shutdown(cancel_futures=True)


def _start_worker(parent: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides what Ctrl-C means
    signal.signal(signal.SIGALRM, signal.SIG_DFL)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=_follow, args=(parent,), daemon=True).start()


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
