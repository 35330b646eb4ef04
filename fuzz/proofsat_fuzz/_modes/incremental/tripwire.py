"""The tracer of a case. Reproducers hold a copy of this file, so it imports nothing of ours."""

import threading
import time
from collections.abc import Callable


class TrippedError(Exception):
    pass


class Tripwire:
    """Keeps the proof. When armed, it disturbs the solve at a given step."""

    def __init__(self) -> None:
        self.lines: list[str] = []
        self._due = 0
        self._action = ""
        self._interrupt: Callable[[], None] | None = None

    def arm(self, steps: int, action: str, interrupt: Callable[[], None] | None = None) -> None:
        self._due, self._action, self._interrupt = len(self.lines) + steps, action, interrupt

    def disarm(self) -> None:
        self._due, self._interrupt = 0, None

    def add(self, clause: list[int]) -> None:
        self._note(*clause)

    def delete(self, clause: list[int]) -> None:
        self._note("d", *clause)

    def _note(self, *words: object) -> None:
        self.lines.append("".join(f"{word} " for word in words) + "0\n")
        if len(self.lines) != self._due:
            return
        if self._action == "raise":
            raise TrippedError
        if self._action == "interrupt":
            thread = threading.Thread(target=self._interrupt)
            thread.start()
            thread.join()
        else:
            time.sleep(0.001)  # lets the thread that started the run act on it
