"""Branch and bound, in an engine of cutting planes that asks a linear program before each decision.

If the program is infeasible, or dearer than the best solution, the sum that shows it is a conflict.
Otherwise the same sum may fix variables by their reduced costs, and a fractional one is decided.
"""

from array import array
from collections.abc import Callable, Mapping
from math import ceil, inf
from typing import TYPE_CHECKING

from proofsat_checker._interface import packed

from .._cutting import PAUSED
from .._structure.highs import UnavailableError
from .cliques import add_cliques
from .cutting import Cutting

if TYPE_CHECKING:
    from .simplex import Simplex

IMPORT_TICKS = 3_000_000  # of HiGHS and NumPy
_MOST_NEW_ROWS = 2000
_MOST_ROUNDS, _MOST_CUTS, _ROOM_FOR_CUTS = 30, 8, 5000
_UNIT = 720720 << 10  # of the multipliers of a cut; every number up to 16 divides it
_TICKS_WITHOUT = 50_000  # for the engine alone, where the program is no help


class Branching:
    def __init__(self, cutting: Cutting, costs: Mapping[int, int]) -> None:
        self.cutting = cutting
        self.is_unavailable = False
        self.nodes = 0
        self.cost_to_beat: float = inf
        self.root_cost = 0  # what the program has shown at the root, rounded up
        self._root_sum: tuple[list[int], list[float]] = [], []
        self._costs = costs
        self._simplex: Simplex | None = None
        self._has_cliques = False
        self._after_fixing = 0.0, b""  # the solution whose reduced costs have just been used
        self._room = 0  # the size of the program at which cuts would slow it down too much
        self._costs_by_round: list[float] = []
        self._cuts: set[int] = set()  # in the program
        self._is_assuming = False
        self._other_ticks = 0

    @property
    def ticks(self) -> int:
        return self.cutting.ticks + self._other_ticks

    def run(self, assumptions: bytes, ticks: int, poll: Callable[[], None]) -> None:
        cutting, end = self.cutting, self.ticks + ticks
        cutting.begin(assumptions)
        self._after_fixing, self._is_assuming = (0, b""), bool(assumptions)
        if not cutting.is_branching:
            cutting.engine.restart()
            cutting.is_branching = True
        while not (self.is_unavailable or self.ticks >= end):
            if cutting.conclude(outcome := cutting.engine.solve(end - self.ticks, True)):
                return
            poll()
            if outcome == PAUSED and not self._visit(end - self.ticks):
                if cutting.conclude(cutting.engine.solve(_TICKS_WITHOUT)):
                    return
                cutting.engine.restart()

    def refute_below_root(self, assumptions: bytes) -> None:
        """They switch on a bound below `root_cost`."""
        cutting, permanent = self.cutting, self.cutting.bound_row
        cutting.bound_row = 0
        cutting.begin(assumptions)
        if (outcome := cutting.engine.solve(_TICKS_WITHOUT, True)) == PAUSED:
            self._add_with_bound(*self._root_sum)
            outcome = cutting.engine.solve(_TICKS_WITHOUT, True)
        cutting.conclude(outcome)
        cutting.engine.forget([cutting.bound_row])
        cutting.bound_row = permanent

    def _visit(self, ticks: int) -> bool:
        """Whether the program was of use."""
        from .simplex import Simplex

        simplex, self._simplex = self._simplex, None
        try:
            simplex = simplex or Simplex(self.cutting.engine, self._costs)
            is_of_use = self._consult(simplex, min(ticks, 2_000_000))
        except UnavailableError:
            self.is_unavailable = simplex is None
            self._other_ticks += IMPORT_TICKS
            return False
        self._other_ticks += simplex.ticks
        self._simplex, simplex.ticks = simplex, 0
        return is_of_use

    def _consult(self, simplex: "Simplex", ticks: int) -> bool:
        engine = self.cutting.engine
        (cost, values), self._after_fixing = self._after_fixing, (0, b"")
        if not (values and simplex.still_holds(values)):
            simplex.stop_above(self.cost_to_beat - 0.5)
            if not (is_feasible := simplex.solve(ticks)):
                return is_feasible is None or self._add(*simplex.ray())
            cost, values, duals = simplex.solution()
            if engine.level() == 1 and (whole := ceil(cost - 1e-6 - 1e-9 * cost)) > self.root_cost:
                self.root_cost, self._root_sum = whole, duals()
            if self.cutting.bound_row and self._add_with_bound(*duals()):
                self._after_fixing = cost, values
                return True
        if unmet := engine.unmet(values, _MOST_NEW_ROWS):
            if self._has_cliques or engine.level() > 1:
                simplex.add_rows(unmet)
            else:
                self._other_ticks += add_cliques(engine)
                simplex.add_rows(engine.counts())
                self._has_cliques = True
            return True
        if engine.level() == 1 and self._cut(simplex, cost, values):
            return True
        if engine.level() == 1 and not self._is_assuming:
            simplex.drop_false_columns()
        if self._cuts and self._are_cuts_idle(simplex):
            simplex.drop_rows(self._cuts)
            self._cuts, self._room = set(), -1
        self.nodes += 1
        return engine.branch(values)

    def _cut(self, simplex: "Simplex", cost: float, values: bytes) -> bool:
        """At the root, for as long as each round gains a fair part of what all have gained."""
        costs, engine = self._costs_by_round, self.cutting.engine
        has_stalled = len(costs) > 3 and costs[-1] - costs[-3] <= (costs[-1] - costs[0]) / 20 + 1e-6
        self._room = self._room or 2 * simplex.size + _ROOM_FOR_CUTS
        if has_stalled or len(costs) > _MOST_ROUNDS or simplex.size > self._room or not self._costs:
            return False
        costs.append(cost)
        cuts = engine.add_cuts(simplex.weighted_rows(), 0, values) or engine.add_cuts(
            simplex.tableau_rows(values, _MOST_CUTS, _UNIT), _UNIT, values
        )
        self._cuts.update(cuts)
        return bool(cuts)

    def _are_cuts_idle(self, simplex: "Simplex") -> bool:
        """They have filled their room, and closed little of the gap."""
        first, last = self._costs_by_round[0], self._costs_by_round[-1]
        gap = self.cost_to_beat - first
        return simplex.size > self._room and 20 * (last - first) < gap < inf

    def _add_with_bound(self, rows: list[int], multipliers: list[float]) -> bool:
        return self._add([*rows, self.cutting.bound_row], [*multipliers, 1])

    def _add(self, rows: list[int], multipliers: list[float]) -> bool:
        return self.cutting.engine.add_sum(packed(rows), array("d", multipliers).tobytes())
