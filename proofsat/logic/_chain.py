"""Looks for a chain of consequences, from what was asked for to a contradiction.

It propagates on the rows of the statements, and follows what must be true before what must be
false, as people do. Where that stalls, it tries each literal, and takes those that fail through the
fewest statements. Then all that the contradiction does not need is dropped. The checker verifies
each step that is left.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from typing import NamedTuple

from proofsat_checker._interface import ASSUMED, Row, Statement, Step, Translation, Variables

_MOST_WORK = 1_500_000  # visits of terms


class _Cause(NamedTuple):
    statements: frozenset[int]
    premises: tuple[int, ...]


class _TooLongError(Exception):
    pass


def find_chain(
    statements: Sequence[Statement], variables: Variables, may_try: bool
) -> list[Step] | None:
    """Without `may_try`, by propagation alone."""
    try:
        return _Chainer(statements, variables).steps(may_try)
    except _TooLongError:
        return None


class _Chainer:
    def __init__(self, statements: Sequence[Statement], variables: Variables) -> None:
        self._statements, self._last_named = statements, len(variables)
        translation = Translation(variables)
        self._rows: list[Row] = []
        self._owners: list[frozenset[int]] = []
        for place, statement in enumerate(statements):
            self._rows += (rows := translation.assertion(statement.expression).rows)
            self._owners += [frozenset([place])] * len(rows)
        self._rows += (rows := translation.take_definitions().rows)
        self._owners += [frozenset()] * len(rows)
        self._uses: defaultdict[int, list[tuple[int, int]]] = defaultdict(list)
        for place, row in enumerate(self._rows):
            for lit, weight in row.weights.items():
                self._uses[lit].append((place, weight))
        self._slacks = [sum(row.weights.values()) - row.bound for row in self._rows]
        self._heaviest = [max(row.weights.values(), default=0) for row in self._rows]
        self._causes: dict[int, _Cause] = {}  # of the true literals, in order
        self._due: list[tuple[int, int, int]] = []  # rows, after their rank and their age
        self._work = 0

    def steps(self, may_try: bool) -> list[Step] | None:
        for place in range(len(self._rows)):
            self._enqueue(place, is_first=True)
        while (conflict := self._propagate()) is None:
            if not (may_try and (failures := dict(self._cheapest_failures()))):
                return None
            for lit, cause in failures.items():
                if lit not in self._causes and -lit not in self._causes:
                    self._assign(-lit, cause)
        return self._told(conflict)

    def _enqueue(self, place: int, is_first: bool = False) -> None:
        """First what is given, then a contradiction, then what makes something true."""
        if (slack := self._slacks[place]) < self._heaviest[place]:
            is_positive = any(lit > 0 for lit in self._implied(place))
            rank = 1 if slack < 0 else 2 + is_first + 2 * (not is_positive)
            if any(self._statements[each].owner == ASSUMED for each in self._owners[place]):
                rank = 0
            heappush(self._due, (rank, self._work, place))

    def _implied(self, place: int) -> list[int]:
        weights, slack, true = self._rows[place].weights, self._slacks[place], self._causes
        self._work += len(weights) + 1
        return [x for x, w in weights.items() if w > slack and x not in true and -x not in true]

    def _propagate(self) -> _Cause | None:
        while self._due:
            if self._work > _MOST_WORK:
                raise _TooLongError
            *_, place = heappop(self._due)
            if self._slacks[place] < 0:
                self._due.clear()
                return self._cause(place, 0)
            causes: dict[int, _Cause] = {}  # by weight
            for lit in self._implied(place):
                if (weight := self._rows[place].weights[lit]) not in causes:
                    causes[weight] = self._cause(place, weight)
                if -lit not in self._causes:
                    self._assign(lit, causes[weight])
        return None

    def _cause(self, place: int, weight: int) -> _Cause:
        """Of a literal of this weight. It has only as many premises as it takes, the heaviest."""
        weights, bound, _ = self._rows[place]
        false = sorted((x for x in weights if -x in self._causes), key=weights.__getitem__)
        slack, premises = sum(weights.values()) - bound, []
        while slack >= weight:
            premises.append(-false[-1])
            slack -= weights[false.pop()]
        self._work += len(weights)
        return _Cause(self._owners[place], tuple(premises))

    def _assign(self, lit: int, cause: _Cause) -> None:
        self._causes[lit] = cause
        for place, weight in self._uses[-lit]:
            self._slacks[place] -= weight
            self._enqueue(place)
        self._work += len(self._uses[-lit]) + 5

    def _cheapest_failures(self) -> Iterator[tuple[int, _Cause]]:
        failures, size = {}, len(self._causes)
        for lit in sorted(-lit for lit in self._uses if abs(lit) <= self._last_named):
            if lit not in self._causes and -lit not in self._causes:
                self._assign(lit, _Cause(frozenset(), ()))
                conflict = self._propagate()
                supposed = {}
                while len(self._causes) > size:
                    last, cause = self._causes.popitem()
                    supposed[last] = cause
                    for place, weight in self._uses[-last]:
                        self._slacks[place] += weight
                if conflict is not None:
                    failures[lit] = _through(conflict, supposed)
        fewest = min((len(cause.statements) for cause in failures.values()), default=0)
        return (each for each in failures.items() if len(each[1].statements) == fewest)

    def _told(self, conflict: _Cause) -> list[Step]:
        """Each literal comes just after its premises, or joins an earlier step of its reasons."""
        gates = {lit: each for lit, each in self._causes.items() if abs(lit) > self._last_named}
        order = {lit: place for place, lit in enumerate(self._causes)}
        last = _through(conflict, gates)
        waiting = sorted(last.premises, key=order.__getitem__, reverse=True)
        steps: list[tuple[frozenset[int], list[int]]] = []
        told_at: dict[int, int] = {}
        latest: dict[frozenset[int], int] = {}
        while waiting:
            if (lit := waiting.pop()) in told_at:
                continue
            reasons, premises = _through(self._causes[lit], gates)
            if untold := [each for each in premises if each not in told_at]:
                waiting += [lit, *sorted(untold, key=order.__getitem__, reverse=True)]
                continue
            if latest.get(reasons, -1) < max(map(told_at.__getitem__, premises), default=0):
                latest[reasons] = len(steps)
                steps.append((reasons, []))
            steps[latest[reasons]][1].append(lit)
            told_at[lit] = latest[reasons]
        return [
            Step([self._statements[place] for place in sorted(reasons)], forced)
            for reasons, forced in [*steps, (last.statements, [])]
        ]


def _through(cause: _Cause, hidden: dict[int, _Cause]) -> _Cause:
    """With the causes of these literals in their place."""
    statements, seen, waiting = set(cause.statements), dict[int, None](), list(cause.premises)
    while waiting:
        if (lit := waiting.pop()) not in seen and lit in hidden:
            statements |= hidden[lit].statements
            waiting += hidden[lit].premises
        seen[lit] = None
    return _Cause(frozenset(statements), tuple(lit for lit in seen if lit not in hidden))
