"""One call at a time on a solver, as its engine runs without the GIL."""

import threading

from .._errors import StateError


class Guard:
    def __init__(self) -> None:
        self.closed = False
        self._lock = threading.Lock()

    def __enter__(self) -> None:
        if self.closed:
            raise StateError("this solver is closed; make a new one")
        if not self._lock.acquire(False):
            raise StateError(
                "this solver is busy in another call; wait for it or stop it, or give each "
                "thread its own copy()"
            )

    def __exit__(self, *details: object) -> None:
        self._lock.release()
