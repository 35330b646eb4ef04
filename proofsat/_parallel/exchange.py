"""The lemmas that workers share. Each task carries the latest, whichever worker it goes to."""

from collections import deque

from proofsat_checker._interface import Sealed

from .messages import Batch

_PARTS_OF_NEWS = 48  # however many workers there are, so that a task's cost does not grow


class Exchange:
    def __init__(self) -> None:
        self.count = 0  # of the lemmas ever shared
        self._latest = deque[Batch](maxlen=_PARTS_OF_NEWS)

    def add(self, session: str, lemmas: Sealed, glues: bytes) -> None:
        if glues:
            self._latest.append(Batch(session, self.count, lemmas, glues))
            self.count += len(glues) // 4

    def news(self, first_number: int) -> tuple[Batch, ...]:
        return tuple(batch for batch in self._latest if batch.first_number >= first_number)

    def oldest_news(self) -> int:
        """The lowest number that a task handed out from now on may cite."""
        return self._latest[0].first_number if self._latest else 0
