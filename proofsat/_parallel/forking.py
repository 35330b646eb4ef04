"""Starting a worker from any host, and leaving the host's signal handling behind.

A forked child has its parent's handlers, and its wakeup descriptor, through which asyncio would
take a signal to the child for one to the host. So signals are blocked from before the fork until
the child has dropped both.
"""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

# Forking is quick and needs no `__main__` guard in the user's script, but is unsafe on macOS.
if sys.platform == "linux":
    CONTEXT = multiprocessing.get_context("fork")
else:
    CONTEXT = multiprocessing.get_context("spawn")

_locks: dict[int, threading.Lock] = {}  # by process, as a child inherits its parent's one held


@contextmanager
def starting_worker() -> Iterator[None]:
    """Start it in this block, and let it call `drop_host_signals` first.

    `multiprocessing` forbids a daemon, such as a worker of its `Pool`, to have children, for fear
    of orphans. Ours end by themselves when their parent has gone.
    """
    host = multiprocessing.current_process()
    with _locks.setdefault(os.getpid(), threading.Lock()):
        is_daemon, mask = host.daemon, signal.pthread_sigmask(signal.SIG_BLOCK, ())
        try:
            signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
            host.daemon = False
            yield
        finally:
            host.daemon = is_daemon
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)


def drop_host_signals() -> None:
    signal.set_wakeup_fd(-1)
    for number in signal.valid_signals():
        if callable(signal.getsignal(number)) or number in (signal.SIGALRM, signal.SIGTERM):
            signal.signal(number, signal.SIG_DFL)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the host decides what Ctrl-C means
    signal.pthread_sigmask(signal.SIG_SETMASK, ())
