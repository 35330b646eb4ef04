"""Proposes cheaper solutions by freeing some variables of the best, and giving the rest to HiGHS.

There are several ways to choose the free variables. Each has its own size, which grows while HiGHS
finishes and shrinks when it does not, up to the whole program. Those that pay get more of the work.
The slacks of all rows are kept in exact integers, and they judge what HiGHS returns.
"""

from collections.abc import Callable, Iterable, Iterator
from heapq import heappop, heappush
from itertools import compress, islice
from random import Random
from typing import TypeVar

from proofsat_checker._interface import packed, unpacked

from .._structure.highs import UnavailableError
from .._structure.integer import Inequality, cheapest_fractions, cheapest_whole
from .program import Program

_IMPORT_TICKS = 5_000_000
_FIRST_SIZE = 300.0
_FIRST_EFFORT = 10_000_000
_Poll = Callable[[], None]
_Item = TypeVar("_Item")


def _polling(items: Iterable[_Item], poll: _Poll) -> Iterator[_Item]:
    for number, item in enumerate(items):
        if number % 500 == 0:
            poll()
        yield item


class _Way:
    def __init__(self, order: Callable[[], Iterable[int]]) -> None:
        self.order = order  # of the variables, from the first to be freed
        self.size, self.effort = _FIRST_SIZE, _FIRST_EFFORT
        self.debt = 0.0  # its ticks, of which those that paid count little


class Neighbourhoods:
    def __init__(self, program: Program, seed: int) -> None:
        self.ticks = 0
        self._program, self._random = program, Random(seed)
        self._rows: list[list[int]] = []  # the variables of each row or clause
        self._uses: list[dict[int, int]] = []  # by variable and row: its coefficient
        self._costs: list[int] = []  # by variable: what it adds by being true
        self._base_cost = 0  # if all are false
        self._values: list[bool] = []
        self._slacks: list[int] = []
        self._assumptions: bytes | None = None
        self._fixed: set[int] = set()
        self._is_over = self._is_contrary = False  # under these assumptions
        self._fractions: list[float] = []
        self._reduced_costs: list[float] = []
        self._ways: list[_Way] = []

    def improve(
        self, best: bytes | None, assumptions: bytes, ticks: int, poll: _Poll
    ) -> bytes | None:
        """A solution that costs less than `best`. The last run of HiGHS may overdraw `ticks`."""
        end = self.ticks + ticks
        if not self._uses:
            self._set_up(poll)
        limit = self._adopt(best, assumptions)
        is_found = self._is_wanted(limit)
        try:
            while not (is_found or self._is_over):
                poll()
                self._step(poll)
                is_found = self._is_wanted(limit)
                if self.ticks >= end:
                    break
        except UnavailableError:
            self._is_over = True
        if not is_found:
            self.ticks = max(self.ticks, end)
            return None
        return packed(var if self._values[var] else -var for var in range(1, len(self._values)))

    def _set_up(self, poll: _Poll) -> None:
        _, _, costs, last_var = self._program
        uses: list[dict[int, int]] = [{} for _ in range(last_var + 1)]
        self._rows, self._slacks = [], []
        for row, (weights, bound) in enumerate(_polling(self._all_rows(), poll)):
            slack, variables = -bound, []
            for lit, weight in weights.items():
                slack += weight if lit < 0 else 0
                if row not in (use := uses[abs(lit)]):
                    variables.append(abs(lit))
                use[row] = use.get(row, 0) + (weight if lit > 0 else -weight)
            self._rows.append(variables)
            self._slacks.append(slack)
        self._costs = [costs.get(var, 0) - costs.get(-var, 0) for var in range(last_var + 1)]
        self._base_cost = sum(cost for lit, cost in costs.items() if lit < 0)
        self._values, self._uses = [False] * (last_var + 1), uses
        self.ticks += _IMPORT_TICKS + 30 * sum(map(len, uses))

    def _all_rows(self) -> Iterator[tuple[dict[int, int], int]]:
        yield from (row[:2] for row in self._program.rows)
        clause: dict[int, int] = {}
        for lit in unpacked(self._program.clauses):
            if lit:
                clause[lit] = 1
            else:
                yield clause, 1
                clause = {}

    def _adopt(self, best: bytes | None, assumptions: bytes) -> int | None:
        """Returns the cost to beat, if any."""
        limit = self._program.cost_of(best) if best is not None and self._program.costs else None
        self.ticks += 15 * len(self._values)
        if assumptions == self._assumptions and limit is not None and self._is_wanted(limit):
            return limit
        literals = set(unpacked(assumptions))
        self._assign((abs(lit), lit > 0) for lit in unpacked((best or b"") + assumptions))
        if assumptions != self._assumptions:
            self._assumptions, self._fixed = assumptions, {0, *map(abs, literals)}
            self._is_over = self._is_contrary = len(self._fixed) <= len(literals)
            self._fractions = []
            orders = [self._by_relaxation, self._by_short_rows, self._by_any_rows]
            self._ways = [_Way(order) for order in orders]
        return limit

    def _assign(self, values: Iterable[tuple[int, bool]]) -> None:
        for var, value in values:
            if value != self._values[var]:
                self._values[var] = value
                for row, coefficient in self._uses[var].items():
                    self._slacks[row] += coefficient if value else -coefficient

    def _cost(self) -> int:
        return self._base_cost + sum(compress(self._costs, self._values))

    def _is_solution(self) -> bool:
        return min(self._slacks, default=0) >= 0 and not self._is_contrary

    def _is_wanted(self, limit: int | None) -> bool:
        return self._is_solution() and (limit is None or self._cost() < limit)

    def _step(self, poll: _Poll) -> None:
        way, before = min(self._ways, key=lambda way: way.debt), self.ticks
        every = len(self._values) - len(self._fixed)
        was_solution, cost = self._is_solution(), self._cost()
        if way.size >= every or not was_solution:
            free = self._unfixed()
        elif way is self._ways[0] and not self._fractions:
            self._relax(poll)
            way.debt += 0 if self._fractions else max(self.ticks // 4, self.ticks - before)
            return
        else:
            free = list(islice(way.order(), int(way.size)))
        is_complete = self._solve(free, was_solution, way.effort, poll)
        if is_complete and len(free) == every:
            self._is_over = bool(self._program.costs) or not self._is_solution()
        way.debt += self.ticks - before
        if self._cost() < cost:
            way.debt -= (self.ticks - before) * 0.75
            way.size *= 1.15 if is_complete else 1
        elif is_complete:
            way.size *= 1.4
        else:
            way.effort = max(min(way.effort * 3 // 2, self.ticks), _FIRST_EFFORT)
            way.size = min(way.size, every) / 1.2

    def _unfixed(self) -> list[int]:
        return [var for var in range(len(self._values)) if var not in self._fixed]

    def _relax(self, poll: _Poll) -> None:
        free = self._unfixed()
        costs = [self._costs[var] for var in free]
        ticks = max(3 * _FIRST_EFFORT, self.ticks // 2)
        found = cheapest_fractions(self._reduced(free, poll), costs, ticks, poll)
        self.ticks += found.ticks
        if found.values:
            self._fractions = [0.0] * len(self._values)
            self._reduced_costs = [0.0] * len(self._values)
            for var, value, cost in zip(free, found.values, found.reduced_costs, strict=True):
                self._fractions[var], self._reduced_costs[var] = value, abs(cost)
            self._ways[0].size = min(max(len(self._differing()), _FIRST_SIZE), 10 * _FIRST_SIZE)

    def _differing(self) -> set[int]:
        return {v for v in self._unfixed() if abs(self._values[v] - self._fractions[v]) > 1e-6}

    def _solve(self, free: list[int], is_solution: bool, effort: int, poll: _Poll) -> bool:
        """Take what HiGHS finds unless it is worse. Returns whether HiGHS has finished."""
        if not free:
            return True
        old, cost = [self._values[var] for var in free], self._cost()
        costs = [self._costs[var] for var in free]
        found = cheapest_whole(
            self._reduced(free, poll), costs, old if is_solution else None, effort, poll
        )
        self.ticks += found.ticks + 2 * len(self._values) + 2 * len(self._slacks)
        if found.values is not None:
            self._assign(zip(free, found.values, strict=True))
            if not self._is_wanted(cost + 1 if is_solution else None):
                self._assign(zip(free, old, strict=True))
        return found.is_complete

    def _reduced(self, free: list[int], poll: _Poll) -> list[Inequality]:
        """The rows that these variables can break, with the others fixed."""
        terms: dict[int, tuple[list[int], list[int]]] = {}
        for column, var in enumerate(_polling(free, poll)):
            for row, coefficient in self._uses[var].items():
                columns, coefficients = terms.get(row) or terms.setdefault(row, ([], []))
                columns.append(column)
                coefficients.append(coefficient)
            self.ticks += 40 * len(self._uses[var])
        values, rows = [self._values[var] for var in free], []
        for row, (columns, coefficients) in _polling(terms.items(), poll):
            bound = (
                sum(compress(coefficients, map(values.__getitem__, columns))) - self._slacks[row]
            )
            if sum(c for c in coefficients if c < 0) < bound:
                rows.append(Inequality(columns, coefficients, bound))
        return rows

    def _by_relaxation(self) -> Iterator[int]:
        """Those that differ from the fractional optimum (as in RINS), then by reduced cost."""
        random, free = self._random.random, self._unfixed()
        differing = self._differing()
        self.ticks += 30 * len(free)
        yield from self._spread(lambda row: len(row) * random(), set(differing))
        others = (var for var in free if var not in differing)
        yield from sorted(
            others, key=lambda var: (self._reduced_costs[var] + 1e-9) * (0.3 + random())
        )

    def _by_short_rows(self) -> Iterator[int]:
        return self._spread(
            lambda row: len(row) * (0.5 + self._random.random()), set(self._unfixed())
        )

    def _by_any_rows(self) -> Iterator[int]:
        return self._spread(lambda _: 0, set(self._unfixed()))

    def _spread(self, rank: Callable[[list[int]], float], left: set[int]) -> Iterator[int]:
        """From a variable that is paid for, a row at a time, the lowest in rank first."""
        costs, values, random = self._costs, self._values, self._random.random
        paid = {var for var in left if costs[var] and (costs[var] > 0) == values[var]}
        seeds = sorted(
            left, key=lambda var: abs(costs[var]) ** 0.5 * random() if var in paid else -random()
        )
        self.ticks += 25 * len(left)
        reached: set[int] = set()
        waiting: list[tuple[float, float, int]] = []
        while left:
            for var in self._rows[heappop(waiting)[2]] if waiting else [seeds.pop()]:
                if var in left:
                    left.remove(var)
                    yield var
                    for row in self._uses[var]:
                        if row not in reached:
                            reached.add(row)
                            heappush(waiting, (rank(self._rows[row]), random(), row))
                    self.ticks += 30 * len(self._uses[var])
