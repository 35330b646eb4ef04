"""Worker processes on this machine that never outlive their block."""

import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import contextmanager
from types import FrameType

_GRACE_SECONDS = 1.0


@contextmanager
def local_workers(jobs: int) -> Iterator[Executor]:
    """On leaving, running tasks are stopped, with a moment to clean up after themselves."""
    # Forking is quick and needs no `__main__` guard in the user's script, but is unsafe on macOS.
    context = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    executor = ProcessPoolExecutor(jobs, context, _start_worker, (os.getpid(),))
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
    signal.signal(signal.SIGTERM, _unwind)
    threading.Thread(target=_follow, args=(parent,), daemon=True).start()


def _unwind(number: int, frame: FrameType | None) -> None:
    """Let the task's `finally` blocks run. The executor survives that, so an alarm then ends it."""
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    signal.setitimer(signal.ITIMER_REAL, 0.1)
    raise SystemExit


def _follow(parent: int) -> None:
    """End this worker if its parent is killed."""
    while os.getppid() == parent:
        time.sleep(0.2)
    os.kill(os.getpid(), signal.SIGTERM)
    time.sleep(_GRACE_SECONDS)
    os._exit(1)
