"""A linear program in HiGHS, over the variables and some rows of an engine of cutting planes.

It starts with the counts. A clause joins once a solution breaks it, and a variable once it has a
row or a cost. Two opposite rows share a place, as an equation.
"""

from collections.abc import Callable, Mapping
from functools import partial
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from .._cutting import CuttingEngine
from .._structure.highs import UnavailableError, call, count_of, new_highs, run

Doubles: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.int32]

_VERDICTS = {
    "kOptimal": True,
    "kModelEmpty": True,
    "kObjectiveBound": True,
    "kInfeasible": False,
    "kIterationLimit": None,
}
_ABSENT, _DROPPED = -1, -2  # in place of a column: no row has needed it yet; it is false for good


class Simplex:
    """After an exception it must not be used again, as HiGHS may still be running."""

    def __init__(self, engine: CuttingEngine, costs: Mapping[int, int]) -> None:
        self.ticks = 0
        self.size = 0  # coefficients, rows and columns
        self._engine, self._highs = engine, new_highs()
        self._signs = np.zeros(0, np.int8)  # by variable, as HiGHS last saw them
        self._columns: Indices = np.zeros(0, np.int32)  # by variable
        self._variables: Indices = np.zeros(0, np.int32)  # by column
        self._rows: list[int] = []  # the engine's, by place
        self._opposites: list[int] = []  # by place: the other half of an equation, or 0
        self._places: dict[int, int] = {}  # by fingerprint
        self._divisors: Doubles = np.zeros(0)
        self._unit = max(costs.values(), default=1)
        self._offset = sum(weight for lit, weight in costs.items() if lit < 0)
        if costs:
            names = memoryview(engine.names()).cast("i")
            net = np.array([(costs.get(n, 0) - costs.get(-n, 0)) / self._unit for n in names])
            paid = np.flatnonzero(net).astype(np.int32)
            call(self._highs.changeColsCost, len(paid), self._columns_of(paid), net[paid])
        self.add_rows(engine.counts())

    def add_rows(self, rows: list[int]) -> None:
        if not rows:
            return
        packed = self._engine.hand_out(rows)
        starts, variables = (np.frombuffer(each, np.int32) for each in packed[:2])
        values, bounds, divisors = (np.frombuffer(each) for each in packed[2:])
        owners = np.repeat(np.arange(len(rows)), np.diff(starts, append=len(values)))
        prints = _fingerprints(owners, variables, values, bounds)
        is_new, halves = np.ones(len(rows), np.bool_), []
        for i, (row, fingerprint) in enumerate(zip(rows, prints, strict=True)):
            if (place := self._places.pop(-fingerprint, None)) is None:
                self._places[fingerprint] = len(self._rows)
                self._rows.append(row)
                self._opposites.append(0)
            else:
                is_new[i], self._opposites[place] = False, row
                halves.append((place, -bounds[i]))
        columns = self._columns_of(variables)
        is_kept, new = is_new[owners] & (columns >= 0), np.flatnonzero(is_new)
        starts = np.searchsorted(owners[is_kept], new).astype(np.int32)
        terms = int(is_kept.sum()), starts, columns[is_kept], values[is_kept]
        call(self._highs.addRows, len(new), bounds[new], np.full(len(new), np.inf), *terms)
        for place, bound in halves:
            call(self._highs.changeRowBounds, place, bound, bound)
        self._divisors = np.concatenate([self._divisors, divisors[new]])
        self._measure()

    def drop_false_columns(self) -> None:
        """If feasible, and nothing is assumed or decided. The basis stays."""
        is_false = self._signs[self._variables] < 0
        if 8 * is_false.sum() > len(is_false) and self._rows:
            basic = self._basic_columns()
            is_false[basic[basic >= 0]] = False
            gone = np.flatnonzero(is_false).astype(np.int32)
            call(self._highs.deleteCols, len(gone), gone)
            self._columns[self._variables[gone]] = _DROPPED
            self._variables = self._variables[~is_false]
            self._columns[self._variables] = np.arange(len(self._variables))
            self._measure()

    def drop_rows(self, rows: set[int]) -> None:
        gone = [i for i, row in enumerate(self._rows) if row in rows and not self._opposites[i]]
        call(self._highs.deleteRows, len(gone), np.array(gone, np.int32))
        self._rows = np.delete(self._rows, gone).tolist()
        self._opposites = np.delete(self._opposites, gone).tolist()
        self._divisors = np.delete(self._divisors, gone)
        self._places = {}
        self._measure()

    def stop_above(self, cost: float) -> None:
        """A solution that is dearer need not be finished."""
        call(self._highs.setOptionValue, "objective_bound", (cost - self._offset) / self._unit)

    def solve(self, ticks: int) -> bool | None:
        """Under the engine's assignment: whether it is feasible, or None if that takes longer."""
        signs = self._current_signs()
        now = signs[self._variables]
        if len(changed := np.flatnonzero(now != self._signs[self._variables])):
            lower, upper = (now[changed] > 0) * 1.0, (now[changed] >= 0) * 1.0
            call(self._highs.changeColsBounds, len(changed), changed.astype(np.int32), lower, upper)
        self._signs, each = signs.copy(), 200 + self.size // 20 + min(len(self._rows), 500)
        call(self._highs.setOptionValue, "simplex_iteration_limit", max(ticks // each, 50))
        run(self._highs.run)
        self.ticks += 8000 + self.size + each * count_of(self._highs, "simplex_iteration_count")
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
        _, has_ray, ray = run(self._highs.getDualRay)
        return self._by_row(np.array(ray)) if has_ray else ([], [])

    def solution(self) -> tuple[float, bytes, Callable[[], tuple[list[int], list[float]]]]:
        """If feasible: its cost, its values as doubles, and a way to rows that bound that cost."""
        found = self._highs.getSolution()
        cost = self._offset + self._unit * self._highs.getObjectiveValue()
        values = (self._signs > 0) * 1.0
        values[self._variables] = found.col_value
        return (
            cost,
            values.tobytes(),
            lambda: self._by_row(np.array(found.row_dual) * float(self._unit)),
        )

    def weighted_rows(self) -> list[tuple[list[int], list[int]]]:
        """If feasible: as sums of one, the rows with weights that the solution just meets."""
        duals = np.array(self._highs.getSolution().row_dual)
        return [([row], [1]) for row in self._by_row(duals * (self._divisors > 1))[0]]

    def tableau_rows(
        self, values: bytes, most: int, unit: int
    ) -> list[tuple[list[int], list[int]]]:
        """If feasible: Gomory's sums for the most fractional variables, times `unit`."""
        basic, by_column = self._basic_columns(), np.frombuffer(values)[self._variables]
        distances = np.where(basic >= 0, np.abs(by_column[np.maximum(basic, 0)] - 0.5), 1)
        sums = []
        for place in np.argsort(distances, kind="stable")[:most].tolist():
            if distances[place] < 0.45:
                inverse = run(partial(self._highs.getBasisInverseRow, place))[1]
                times = np.rint(inverse / self._divisors * unit).astype(np.int64) % unit
                used = np.flatnonzero(times)
                sums.append(([self._rows[i] for i in used.tolist()], times[used].tolist()))
                self.ticks += 5000 + self.size // 4
        return sums

    def _basic_columns(self) -> Indices:
        """A slack is negative."""
        return np.array(run(self._highs.getBasicVariables)[1], np.int32)

    def _by_row(self, multipliers: Doubles) -> tuple[list[int], list[float]]:
        used = np.flatnonzero(np.isfinite(multipliers) & (multipliers != 0))
        pairs = zip(used.tolist(), (multipliers[used] / self._divisors[used]).tolist(), strict=True)
        times = {(self._rows if m > 0 else self._opposites)[i]: abs(m) for i, m in pairs}
        times.pop(0, None)
        return list(times), list(times.values())

    def _current_signs(self) -> NDArray[np.int8]:
        signs = np.frombuffer(self._engine.signs(), np.int8)
        if new := len(signs) - len(self._signs):
            self._signs = np.concatenate([self._signs, np.zeros(new, np.int8)])
            self._columns = np.concatenate([self._columns, np.full(new, _ABSENT, np.int32)])
        return signs

    def _columns_of(self, variables: Indices) -> Indices:
        """Those that are absent join."""
        self._current_signs()
        new = np.flatnonzero(np.bincount(variables[self._columns[variables] == _ABSENT]))
        call(self._highs.addVars, len(new), np.zeros(len(new)), np.ones(len(new)))
        self._columns[new], self._signs[new] = len(self._variables) + np.arange(len(new)), 0
        self._variables = np.concatenate([self._variables, new.astype(np.int32)])
        return self._columns[variables]

    def _measure(self) -> None:
        self.size = self._highs.getNumNz() + 4 * (len(self._rows) + len(self._variables))
        self.ticks += 2 * self.size


def _fingerprints(
    owners: NDArray[np.int64], variables: Indices, values: Doubles, bounds: Doubles
) -> list[int]:
    """Those of the halves of an equation add up to 0. A chance match only misleads the guesses."""
    keys = variables.astype(np.int64) + 1
    for _ in range(2):
        keys *= 0x2545F4914F6CDD1D
        keys ^= keys >> 29
    prints = np.rint(bounds * 2**30).astype(np.int64)
    np.add.at(prints, owners, keys * np.rint(values * 2**30).astype(np.int64))
    return [*map(int, prints)]
