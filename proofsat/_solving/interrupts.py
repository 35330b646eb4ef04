"""Ctrl-C at safe points only, so that it never falls between a proof step and its readers."""

from collections.abc import Callable
from types import FrameType
from typing import TYPE_CHECKING, Self

if TYPE_CHECKING:
    import signal
else:  # the same functions without their enum wrappers, which cost a small query 20 microseconds
    import _signal as signal


class HeldInterrupt:
    """While entered, SIGINT is noted and its usual handler runs at the next `deliver` or on exit.

    A second signal runs the handler at once, which frees a write that is stuck on a full pipe.
    """

    _handler: Callable[[int, FrameType | None], object] | None = None
    _pending = False

    def __enter__(self) -> Self:
        handler = signal.getsignal(signal.SIGINT)
        if callable(handler):
            try:
                self._handler = handler
                signal.signal(signal.SIGINT, self._note)
            except ValueError:  # not the main thread, which alone receives signals
                self._handler = None
        return self

    def __exit__(self, *details: object) -> None:
        if self._handler is not None:
            signal.signal(signal.SIGINT, self._handler)
            if self._pending:
                self.deliver()

    def deliver(self) -> None:
        if self._pending and self._handler is not None:
            self._pending = False
            self._handler(signal.SIGINT, None)

    def _note(self, number: int, frame: FrameType | None) -> None:
        self.deliver()
        self._pending = True
