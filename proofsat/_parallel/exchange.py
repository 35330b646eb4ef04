"""The lemmas that workers share. Each task carries the latest, whichever worker it goes to."""

from collections import deque

from .._engine import Renumberer, SharedIds
from .worker import Batch

_PARTS_OF_NEWS = 6


class Exchange:
    def __init__(self) -> None:
        self.ids = SharedIds()
        self._latest = deque[Batch](maxlen=_PARTS_OF_NEWS)
        self._live = deque[Batch]()  # those that the proof still holds

    def add(
        self, name: str, session: Renumberer, lemmas: bytes, first_id: int
    ) -> tuple[bytes, int]:
        """Returns the steps that copy a part's lemmas, and the next free id."""
        batch = Batch(name, self.ids.next_number(), lemmas)
        self._latest.append(batch)
        if lemmas:
            self._live.append(batch)
        return session.share(lemmas, first_id)

    def news(self) -> tuple[Batch, ...]:
        return tuple(batch for batch in self._latest if batch.lemmas)

    def oldest_news(self) -> int:
        """The lowest number that a task handed out from now on may cite."""
        return self._latest[0].first_number if self._latest else 0

    def expire(self, number: int) -> bytes:
        """The steps that delete the lemmas below this number."""
        steps = []
        while self._live and self._live[0].first_number < number:
            batch = self._live.popleft()
            steps.append(self.ids.drop(batch.lemmas, batch.first_number))
        return b"".join(steps)
