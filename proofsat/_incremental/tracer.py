"""Showing the proof to the user's own code as it is made."""

from collections import deque
from typing import Protocol


class Tracer(Protocol):
    """Receives each derived and each deleted clause, in order, as a DRAT proof would hold them.

    The calls come in batches, on the thread that solves. An exception ends the solve and reaches
    its caller; the clauses after that one are delivered in the next call.
    """

    def add(self, clause: list[int], /) -> object: ...
    def delete(self, clause: list[int], /) -> object: ...


class TracerFeed:
    def __init__(self, tracer: Tracer) -> None:
        self._tracer = tracer
        self._batches: deque[memoryview] = deque()
        self._start = 0  # of the next step in the first batch

    def queue(self, steps: bytes) -> None:
        if steps:
            self._batches.append(memoryview(steps).cast("q"))

    def deliver(self) -> None:
        while self._batches:
            words, start = self._batches[0], self._start
            clause_id, size, hint_count = words[start : start + 3]
            self._start += 3 + size + hint_count
            if self._start == len(words):
                self._batches.popleft()
                self._start = 0
            clause = words[start + 3 : start + 3 + size].tolist()
            if clause_id > 0:
                self._tracer.add(clause)
            elif size > 1:
                self._tracer.delete(clause)
