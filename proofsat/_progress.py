"""A line on the terminal that is rewritten while a long call runs."""

import os
import sys
import time
from collections.abc import Callable
from typing import Self

_FIRST_AFTER = 1.0  # seconds
_EVERY = 0.25


class ProgressLine:
    """Shows what `describe` returns on standard error, if wanted and if that is a terminal."""

    def __init__(self, describe: Callable[[], str], wanted: bool) -> None:
        self._describe = describe
        self._enabled = wanted and sys.stderr is not None and sys.stderr.isatty()
        self._started = time.monotonic()
        self._due = self._started + _FIRST_AFTER
        self._width = 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *details: object) -> None:
        self.clear()

    def clear(self) -> None:
        if self._width:
            self._show("")

    def update(self) -> None:
        now = time.monotonic()
        if self._enabled and now >= self._due:
            self._due = now + _EVERY
            columns = os.get_terminal_size(sys.stderr.fileno()).columns or 80
            self._show(f"c {now - self._started:.0f} s, {self._describe()}"[: columns - 1])

    def _show(self, text: str) -> None:
        print(f"\r{text:<{self._width}}\r", end="", file=sys.stderr, flush=True)
        self._width = len(text)
