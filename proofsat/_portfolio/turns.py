"""Shares of effort, by stride scheduling (Waldspurger and Weihl, 1995).

The method that has used least, for its share, goes next. A share grows when the method pays, and
falls back to a small fixed one while it does not.
"""

from collections.abc import Callable

_SHORTEST_TURN, _LONGEST_TURN = 100_000, 8_000_000
_MOST_GROWTH = 8


class Seat:
    def __init__(self, work: Callable[[int], int], share: float, wait: float) -> None:
        self.work = work  # for about so many ticks; it returns how many it took
        self.share = share
        self.growth = 1.0
        self.used = wait  # over its share

    def charge(self, ticks: int, half_life: float) -> None:
        self.used += ticks / (self.share * self.growth)
        self.growth = max(self.growth * 0.5 ** (ticks / half_life), 1)

    def reward(self, factor: float = 2) -> None:
        self.growth = min(factor * self.growth, _MOST_GROWTH)


class Turns:
    def __init__(self) -> None:
        self.seats: list[Seat] = []
        self.ticks = 0  # of all methods

    def add(self, work: Callable[[int], int], share: float = 1, wait: float = 0) -> Seat:
        """It begins once a method with a share of 1 has used `wait`."""
        self.seats.append(Seat(work, share, wait))
        return self.seats[-1]

    def next(self) -> Seat:
        return min(self.seats, key=lambda seat: seat.used)

    def length(self, start: int) -> int:
        """Of a turn. They get longer with the work since `ticks` was at `start`."""
        return min(max((self.ticks - start) // 8, _SHORTEST_TURN), _LONGEST_TURN)

    def charge(self, seat: Seat, ticks: int) -> None:
        """What a method has gained by paying fades as the whole run goes on."""
        self.ticks += ticks
        seat.charge(ticks, self.ticks / 16 + _SHORTEST_TURN)

    def run(self, seat: Seat, ticks: int) -> None:
        self.charge(seat, max(seat.work(ticks), 1000))

    def put_first(self, seat: Seat) -> None:
        seat.used = self.next().used - 1
