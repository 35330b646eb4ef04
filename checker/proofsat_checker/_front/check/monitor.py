"""The clock and the progress bar of a check."""

from __future__ import annotations

import time

from ..._errors import CheckTimeoutError
from ..progress import ProgressLine, bar

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable


class Monitor:
    """Every long loop calls `poll`, which is also where Python gets to see Ctrl-C."""

    def __init__(self, timeout: float | None, progress: bool) -> None:
        self._timeout = timeout
        self._start = time.monotonic()
        self._line = ProgressLine(str, progress)
        self.begin("reading the formula")

    def begin(self, phase: str, fraction: Callable[[], float | None] = lambda: None) -> None:
        """Name the work that follows. `fraction` says how much of it is done, if that is known."""

        def describe() -> str:
            done = fraction()
            return phase if done is None else f"{phase} {bar(done)}"

        self._line.describe = describe

    def poll(self) -> None:
        if self._timeout is not None and time.monotonic() - self._start >= self._timeout:
            raise CheckTimeoutError(f"no verdict within {self._timeout:g} s")
        self._line.update()

    def close(self) -> None:
        self._line.clear()
