"""The clock and the progress bar of a check."""

from __future__ import annotations

import sys
import time

from .._errors import CheckTimeoutError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

QUIET_SECONDS = 1.0
REDRAW_SECONDS = 0.2
BAR_WIDTH = 30


class Monitor:
    """Every long loop calls `poll`, which is also where Python gets to see Ctrl-C."""

    def __init__(self, timeout: float | None, progress: bool) -> None:
        self._timeout = timeout
        self._start = time.monotonic()
        self._visible = progress and sys.stderr is not None and sys.stderr.isatty()
        self._next_draw = QUIET_SECONDS
        self._drawn = 0
        self.begin("reading the formula")

    def begin(self, phase: str, fraction: Callable[[], float | None] = lambda: None) -> None:
        """Name the work that follows. `fraction` says how much of it is done, if that is known."""
        self._phase = phase
        self._fraction = fraction

    def poll(self) -> None:
        elapsed = time.monotonic() - self._start
        if self._timeout is not None and elapsed >= self._timeout:
            raise CheckTimeoutError(f"no verdict within {self._timeout:g} s")
        if self._visible and elapsed >= self._next_draw:
            self._next_draw = elapsed + REDRAW_SECONDS
            self._draw(f"c {self._phase}{bar(self._fraction())} {elapsed:.0f} s")

    def close(self) -> None:
        if self._drawn:
            self._draw("")

    def _draw(self, text: str) -> None:
        print(text.ljust(self._drawn), end="\r", file=sys.stderr, flush=True)
        self._drawn = len(text)


def bar(fraction: float | None) -> str:
    if fraction is None:
        return ""
    fraction = min(fraction, 1.0)
    return f" [{'#' * int(fraction * BAR_WIDTH):<{BAR_WIDTH}}] {fraction:4.0%}"
