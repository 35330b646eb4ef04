"""What an expression means. It shares nothing with the translation."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from heapq import heappop, heappush
from itertools import compress, repeat
from math import inf

from .expression import Expression, parts


def meaning(e: Expression) -> tuple[Sequence[int] | None, float, float]:
    """One that is no variable holds if its true arguments weigh from so much to so much."""
    match e._op:
        case "~":
            return None, 0, 0
        case "|" | "any_of":
            return None, 1, inf
        case "&" | "all_of":
            return None, len(e._args), inf
        case "^":
            return None, 1, 1
        case "implies":
            return (-1, 1), 0, inf
        case "iff":
            return (-1, 1), 0, 0
    low, high = -inf if e._op == "at_most" else e._number, inf if e._op == "at_least" else e._number
    return e._weights, low, high


def value_of(e: Expression, values: Mapping[Expression, bool]) -> bool:
    """Of one that is no variable, given those of its arguments."""
    (weights, low, high), given = meaning(e), map(values.__getitem__, e._args)
    return low <= sum(given if weights is None else compress(weights, given)) <= high


class Evaluation:
    """Follows an assignment, at first all false, in time that is linear in what changes."""

    def __init__(self, roots: Iterable[Expression], numbers: Mapping[Hashable, int]) -> None:
        self._roots = set(roots)
        self._graph = list(parts(self._roots))  # the other lists are by place in this one
        self._variables: dict[int, int] = {}
        self._values: list[bool] = []
        self._totals: list[int] = []
        self._ranges: list[tuple[float, float]] = []
        self._users: list[list[tuple[int, int]]] = [[] for _ in self._graph]  # with their weights
        places: dict[Expression, int] = {}
        for place, part in enumerate(self._graph):
            places[part], total = place, 0
            weights, low, high = (None, 1, 1) if part._op == "var" else meaning(part)
            if part._op == "var":
                self._variables[numbers[part._name]] = place
            for arg, weight in zip(part._args, weights or repeat(1), strict=False):
                self._users[places[arg]].append((place, weight))
                total += weight * self._values[places[arg]]
            self._values.append(low <= total <= high)
            self._totals.append(total)
            self._ranges.append((low, high))
        self.false_roots = {root for root in self._roots if not self._values[places[root]]}

    def assign(self, literals: Iterable[int]) -> None:
        """Make these true. Those of the translation's own variables change nothing."""
        values, totals, ranges = self._values, self._totals, self._ranges
        stale: list[int] = []
        for lit in literals if self._variables else ():
            if (place := self._variables.get(abs(lit))) is not None and totals[place] != (lit > 0):
                totals[place] = lit > 0
                heappush(stale, place)
        while stale:  # each part after its own, so that it changes only once
            low, high = ranges[place := heappop(stale)]
            if (value := low <= totals[place] <= high) != values[place]:
                values[place] = value
                if self._graph[place] in self._roots:
                    self.false_roots ^= {self._graph[place]}
                for user, weight in self._users[place]:
                    total = totals[user] = totals[user] + (weight if value else -weight)
                    low, high = ranges[user]
                    if (low <= total <= high) != values[user]:
                        heappush(stale, user)
