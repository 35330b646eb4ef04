"""Weighted counts and an objective on enough variables that a linear program must branch."""

from itertools import combinations
from random import Random

from proofsat import Status, TimeLimitError
from proofsat._arguments.options import resolve_options
from proofsat.logic import Problem, Solution, at_least, at_most, exactly

from ..._faults import require
from ..._generators.builder import Clauses

_MOST_ROWS = 6
_HEAVIEST = (1, 9, 9, 100, 100, 1000, 2**30, 2**52, 2**58, 2**70)


class Knapsacks:
    """A point is an assignment: its bit i is the value of variable i."""

    def __init__(self, rng: Random, options: dict[str, int], timeout: float | None) -> None:
        self._rng, self._timeout = rng, timeout
        self._problem = Problem()
        self._problem._options = resolve_options(options)
        self._x = [self._problem.var(place) for place in range(rng.randint(10, 13))]
        self._points = list(range(1 << len(self._x)))  # where the requirements hold
        self._rules: list[set[int]] = []  # where each holds
        self._costs: list[int] = []

    def tell(self, rng: Random) -> None:
        if rng.random() < 0.2:
            self._tell_pairs(rng)
            return
        weights = self._draw_weights(rng)
        totals = _totals(weights)
        bound = rng.choice(totals)
        (count,) = rng.choices((at_least, at_most, exactly), (3, 3, 1))
        signs = {at_least: (0, 1), at_most: (-1, 0), exactly: (0,)}[count]
        cost = rng.randint(1, rng.choice(_HEAVIEST))
        self._problem.rule(len(self._rules), count(bound, self._x, weights), cost)
        self._rules.append({p for p, t in enumerate(totals) if (t > bound) - (t < bound) in signs})
        self._costs.append(cost)

    def holding(self, rules: list[int] | None = None) -> set[int]:
        chosen = self._rules if rules is None else [self._rules[name] for name in rules]
        return set(self._points).intersection(*chosen)

    def solve(self) -> None:
        places = self._rng.sample(range(len(self._x)), self._rng.randint(0, 3))
        mask = sum(1 << place for place in places)
        answer = self._problem.solve(*(self._x[i] for i in places), timeout=self._timeout)
        require_finished(answer.status is not Status.UNKNOWN)
        points = {point for point in self.holding() if point & mask == mask}
        require(bool(answer) == bool(points), "the status is wrong")
        require(not answer or self._point(answer) in points, "a solution breaks a rule")

    def optimum(self) -> None:
        weights, points = self._draw_weights(self._rng), self.holding()
        best, totals = (
            self._problem.minimize(self._x, weights, timeout=self._timeout),
            _totals(weights),
        )
        require((best is None) == (not points), "an optimum needs rules that hold")
        if best is not None:
            least, point = min(map(totals.__getitem__, points)), self._point(best.solution)
            require(point in points and best.value == totals[point], "an optimum's value is wrong")
            require(best.bound <= least, "a bound cuts off a solution")
            require_finished(best.optimal)
            require(best.value == least, "an optimum is not the best")

    def explain(self) -> None:
        core = self._problem.explain(timeout=self._timeout)
        require((core is None) == bool(self.holding()), "only rules that clash are explained")
        if core is not None:
            members = [name for name in range(len(self._rules)) if name in core.members]
            require(not self.holding(members), "an explanation is satisfiable")
            require_finished(core.minimal)
            others = ([other for other in members if other != name] for name in members)
            require(all(map(self.holding, others)), "an explanation is not minimal")

    def relax(self) -> None:
        fix, costs = self._problem.relax(timeout=self._timeout), [0] * (1 << len(self._x))
        for points, cost in zip(self._rules, self._costs, strict=True):
            costs = [each if p in points else each + cost for p, each in enumerate(costs)]
        require((fix is None) == (not self._points), "a relaxation needs requirements that hold")
        if fix is not None:
            least = min(map(costs.__getitem__, self._points))
            require(fix.cost == costs[self._point(fix.solution)], "a cost is wrong")
            require(fix.lower_bound <= least, "a lower bound is too high")
            require_finished(fix.optimal)
            require(fix.cost == least, "an optimal relaxation is not the cheapest")

    def _tell_pairs(self, rng: Random) -> None:
        """At most one of a few, as clauses, for the linear program to find."""
        places = rng.sample(range(len(self._x)), rng.randint(3, 5))
        for a, b in combinations(places, 2):
            self._problem.require(~self._x[a] | ~self._x[b])
        mask = sum(1 << place for place in places)
        self._points = [point for point in self._points if (point & mask).bit_count() < 2]

    def _draw_weights(self, rng: Random) -> list[int]:
        heaviest, signs = rng.choice(_HEAVIEST), rng.choice(((1,), (-1,), (1, 1, 0), (1, -1)))
        return [rng.choice(signs) * rng.randint(1, heaviest) for _ in self._x]

    def _point(self, solution: Solution) -> int:
        return sum(solution[x] << place for place, x in enumerate(self._x))


def converse(
    clauses: Clauses, rng: Random, options: dict[str, int], timeout: float | None
) -> Knapsacks:
    """Each clause seeds one row. Mostly, no method waits for its first turn."""
    eager = {"_structure_wait": 0} if rng.random() < 0.9 else {}
    alone = {name: rng.random() < 0.5 for name in ("_clausal", "_cutting", "_local_search")}
    knapsacks, seed = Knapsacks(rng, options | eager | alone, timeout), rng.getrandbits(32)
    for clause in clauses[: rng.randint(1, _MOST_ROWS)]:
        knapsacks.tell(Random(f"{seed}/{clause}"))
        if rng.random() < 0.3:
            knapsacks.solve()
    knapsacks.optimum()
    rng.choice((knapsacks.solve, knapsacks.explain, knapsacks.relax))()
    return knapsacks


def require_finished(is_finished: bool) -> None:
    if not is_finished:
        raise TimeLimitError("the search was stopped")


def _totals(weights: list[int]) -> list[int]:
    """By point."""
    totals = [0]
    for weight in weights:
        totals += [total + weight for total in totals]
    return totals
