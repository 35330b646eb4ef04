"""A line on the terminal that is rewritten while a long call runs."""

from __future__ import annotations

import os
import sys
import time

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Self

QUIET_SECONDS = 1.0
REDRAW_SECONDS = 0.25
BAR_WIDTH = 30


class ProgressLine:
    """Shows what `describe` returns on standard error, if wanted and if that is a terminal."""

    def __init__(self, describe: Callable[[], str], wanted: bool) -> None:
        self.describe = describe
        self._enabled = wanted and sys.stderr is not None and sys.stderr.isatty()
        self._started = time.monotonic()
        self._due = self._started + QUIET_SECONDS
        self._width = 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *details: object) -> None:
        self.clear()

    def clear(self) -> None:
        if self._width:
            self._show("")

    def update(self) -> None:
        if self._enabled and (now := time.monotonic()) >= self._due:
            self._due = now + REDRAW_SECONDS
            self._show(f"c {now - self._started:.0f} s, {self.describe()}"[: _columns() - 1])

    def _show(self, text: str) -> None:
        print(f"\r{text:<{self._width}}\r", end="", file=sys.stderr, flush=True)
        self._width = len(text)


def bar(fraction: float) -> str:
    fraction = min(fraction, 1.0)
    return f"[{'#' * int(fraction * BAR_WIDTH):<{BAR_WIDTH}}] {fraction:.1%}"


def _columns() -> int:
    """Some editors' consoles say that they are terminals, but have no size."""
    try:
        return os.get_terminal_size(sys.stderr.fileno()).columns or 80
    except (OSError, ValueError):
        return 80
