"""Shares of effort, by stride scheduling (Waldspurger and Weihl, 1995).

The method that has used least, for its share, goes next. A share grows when the method pays, and
falls back to a small fixed one while it does not.
"""

from collections.abc import Callable
from math import inf

_SHORTEST_TURN, _LONGEST_TURN = 100_000, 8_000_000
_MOST_GROWTH = 8


class Seat:
    def __init__(self, work: Callable[[int], int], share: float, wait: float) -> None:
        self.work = work  # for about so many ticks; it returns how many it took
        self.share = share
        self.growth = 1.0
        self.wait = wait  # until all methods have taken so many ticks
        self.used = 0.0  # over its share; infinite once it has given up
        self._ticks, self._paid_at = 1, 0  # all its own; and those when it last paid

    def charge(self, ticks: int) -> None:
        self._ticks += ticks
        freshness = 1 + 2 * self._paid_at / self._ticks
        self.used += ticks / (self.share * self.growth * freshness)
        self.growth = max(self.growth * 0.5 ** (ticks / (self._ticks / 6 + _SHORTEST_TURN)), 1)

    def reward(self, factor: float) -> None:
        self.growth, self._paid_at = min(factor * self.growth, _MOST_GROWTH), self._ticks


class Turns:
    def __init__(self) -> None:
        self.seats: list[Seat] = []
        self.ticks = 0  # of all methods

    def add(self, work: Callable[[int], int], share: float = 1, wait: float = 0) -> Seat:
        """It starts level with the one that is next, or it would first catch up with it alone."""
        seat = Seat(work, share, wait)
        seat.used = min((each.used for each in self.seats if each.used < inf), default=0.0)
        self.seats.append(seat)
        return seat

    def next(self) -> Seat:
        """One that waits keeps up with the others, so that it does not crowd them out later."""
        seat = min(
            self.seats, key=lambda each: (each.used == inf, each.wait > self.ticks, each.used)
        )
        for other in self.seats:
            if other.wait > self.ticks:
                other.used = max(other.used, seat.used)
        return seat

    def length(self, start: int) -> int:
        """Of a turn. They get longer with the work since `ticks` was at `start`."""
        return min(max((self.ticks - start) // 8, _SHORTEST_TURN), _LONGEST_TURN)

    def charge(self, seat: Seat, ticks: int) -> None:
        self.ticks += ticks
        seat.charge(ticks)

    def run(self, seat: Seat, ticks: int) -> None:
        self.charge(seat, max(seat.work(ticks), 1000))

    def put_first(self, seat: Seat) -> None:
        seat.used = self.next().used - 1
