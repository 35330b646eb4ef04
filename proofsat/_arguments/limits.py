"""The limits of one call."""

import math
import time

from .._errors import OptionError
from .options import whole_number


class Limits:
    """A deadline that starts running now, a number of conflicts, and a way to end early."""

    def __init__(self, timeout: float | None = None, conflicts: int | None = None) -> None:
        self.conflicts = None if conflicts is None else whole_number("conflicts", conflicts)
        self._deadline = math.inf if timeout is None else time.monotonic() + _seconds(timeout)

    def with_conflicts(self, conflicts: int | None) -> "Limits":
        """For one search within this call."""
        return self if conflicts == self.conflicts else Limits(self.remaining(), conflicts)

    def expired(self) -> bool:
        return time.monotonic() >= self._deadline

    def expire(self) -> None:
        self._deadline = -math.inf

    def remaining(self) -> float | None:
        """The seconds left, or None if there is no deadline."""
        return None if self._deadline == math.inf else max(self._deadline - time.monotonic(), 0)


def _seconds(timeout: float) -> float:
    if not hasattr(timeout, "__float__") or isinstance(timeout, bool) or not timeout >= 0:
        raise OptionError(f"timeout takes a number of seconds of at least 0, not {timeout!r}")
    return float(timeout)
