"""A linear program in HiGHS, over the variables and some rows of an engine of cutting planes.

It starts with the counts. A clause joins once a solution breaks it.
"""

from collections.abc import Callable, Mapping
from functools import partial
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from .._cutting import CuttingEngine
from .._structure.highs import UnavailableError
from .._structure.highs import Untyped as _Untyped
from .._structure.highs import call as _call
from .._structure.highs import new_highs as _new_highs
from .._structure.own_thread import on_own_thread

Doubles: TypeAlias = NDArray[np.float64]

_VERDICTS = {"kOptimal": True, "kModelEmpty": True, "kInfeasible": False, "kIterationLimit": None}


class Simplex:
    """After an exception it must not be used again, as HiGHS may still be running."""

    def __init__(self, engine: CuttingEngine, costs: Mapping[int, int]) -> None:
        self.ticks = 0
        self._engine, self._highs = engine, _new_highs()
        self._signs = np.zeros(0, np.int8)
        self._rows: list[int] = []
        self._divisors: Doubles = np.zeros(0)
        self.size = 0  # coefficients, rows and columns
        self._add_columns(len(engine.signs()))
        self._unit = max(costs.values(), default=1)
        self._offset = sum(weight for lit, weight in costs.items() if lit < 0)
        if costs:
            names = memoryview(engine.names()).cast("i")
            net = [(costs.get(name, 0) - costs.get(-name, 0)) / self._unit for name in names]
            _call(self._highs.changeColsCost, len(net), np.arange(len(net), dtype=np.int32), net)
        self.add_rows(engine.counts())

    def add_rows(self, rows: list[int]) -> None:
        if rows:
            self._add_columns(len(self._engine.signs()))
            packed = self._engine.hand_out(rows)
            starts, columns = (np.frombuffer(each, np.int32) for each in packed[:2])
            values, bounds, divisors = (np.frombuffer(each) for each in packed[2:])
            upper = np.full(len(rows), np.inf)
            _call(
                self._highs.addRows, len(rows), bounds, upper, len(values), starts, columns, values
            )
            self._rows += rows
            self._divisors = np.concatenate([self._divisors, divisors])
            self.size += len(values) + 4 * len(rows)
            self.ticks += 2 * self.size

    def solve(self, ticks: int) -> bool | None:
        """Under the engine's assignment: whether it is feasible, or None if that takes longer."""
        signs = np.frombuffer(self._engine.signs(), np.int8)
        self._add_columns(len(signs))
        if len(changed := np.flatnonzero(signs != self._signs)):
            lower, upper = (signs[changed] > 0) * 1.0, (signs[changed] >= 0) * 1.0
            _call(
                self._highs.changeColsBounds, len(changed), changed.astype(np.int32), lower, upper
            )
        self._signs, each = signs, 200 + self.size // 20
        _call(self._highs.setOptionValue, "simplex_iteration_limit", max(ticks // each, 50))
        self._run(self._highs.run)
        self.ticks += (
            8000 + self.size + each * self._highs.getInfoValue("simplex_iteration_count")[1]
        )
        if (status := self._highs.getModelStatus().name) not in _VERDICTS:
            raise UnavailableError(f"HiGHS ended with {status}")
        return _VERDICTS[status]

    def still_holds(self, values: bytes) -> bool:
        """Whether the last solution, which has these values, is the best one now too."""
        signs = np.frombuffer(self._engine.signs(), np.int8)
        if len(signs) != len(self._signs) or len(values) != 8 * len(signs):
            return False
        changed = np.flatnonzero(signs != self._signs)
        distances = np.abs(np.frombuffer(values)[changed] - (signs[changed] > 0))
        return not (self._signs[changed].any() or (distances > 1e-6).any())

    def ray(self) -> tuple[list[int], list[float]]:
        """If infeasible: rows, and their multipliers."""
        _, has_ray, ray = self._run(self._highs.getDualRay)
        return self._by_row(np.abs(ray)) if has_ray else ([], [])

    def solution(self) -> tuple[float, bytes, Callable[[], tuple[list[int], list[float]]]]:
        """If feasible: its cost, its values as doubles, and a way to rows that bound that cost."""
        found = self._highs.getSolution()
        cost = self._offset + self._unit * self._highs.getObjectiveValue()
        values = np.array(found.col_value).tobytes()
        return cost, values, lambda: self._by_row(np.array(found.row_dual) * float(self._unit))

    def weighted_rows(self) -> list[tuple[list[int], list[int]]]:
        """If feasible: as sums of one, the rows with weights that the solution just meets."""
        duals = np.array(self._highs.getSolution().row_dual)
        return [([self._rows[i]], [1]) for i in np.flatnonzero((duals > 0) & (self._divisors > 1))]

    def tableau_rows(
        self, values: bytes, most: int, unit: int
    ) -> list[tuple[list[int], list[int]]]:
        """If feasible: Gomory's sums for the most fractional variables, times `unit`."""
        basic = np.array(self._run(self._highs.getBasicVariables)[1])
        distances = np.where(
            basic >= 0, np.abs(np.frombuffer(values)[np.maximum(basic, 0)] - 0.5), 1
        )
        sums = []
        for place in np.argsort(distances, kind="stable")[:most].tolist():
            if distances[place] < 0.45:
                inverse = self._run(partial(self._highs.getBasisInverseRow, place))[1]
                times = np.rint(inverse / self._divisors * unit).astype(np.int64) % unit
                used = np.flatnonzero(times)
                sums.append(([self._rows[i] for i in used.tolist()], times[used].tolist()))
                self.ticks += 5000 + self.size // 4
        return sums

    def _by_row(self, multipliers: Doubles) -> tuple[list[int], list[float]]:
        used = np.flatnonzero(np.isfinite(multipliers) & (multipliers > 0))
        return [self._rows[i] for i in used.tolist()], (
            multipliers[used] / self._divisors[used]
        ).tolist()

    def _add_columns(self, count: int) -> None:
        if new := count - len(self._signs):
            _call(self._highs.addVars, new, np.zeros(new), np.ones(new))
            self._signs = np.concatenate([self._signs, np.zeros(new, np.int8)])
            self.size += 4 * new

    def _run(self, method: Callable[[], _Untyped]) -> _Untyped:
        try:
            return on_own_thread(lambda: _call(method))
        except RuntimeError as error:  # no thread can be started
            raise UnavailableError(str(error)) from error
