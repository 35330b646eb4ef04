"""Asks HiGHS whether linear constraints on variables from 0 to 1 have a solution.

If they have none, its dual ray gives multipliers under which they add up to a contradiction
(Farkas's lemma). HiGHS works in floating point and only proposes: the sum is made in integers.
"""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from itertools import accumulate
from math import inf, isfinite
from typing import NamedTuple

from .constraints import Constraint
from .highs import UnavailableError, Untyped, call, new_highs, run

_WEIGHT_BITS = 20  # of a scaled row. HiGHS refuses 10^15, and its tolerances are absolute
_SMALLEST_WEIGHT = 2e-9  # HiGHS drops those of half this size
_SMALL_MULTIPLIER, _LARGEST_MULTIPLIER = 1 << 20, 1 << 60
_VERDICTS = {"kOptimal": True, "kInfeasible": False, "kIterationLimit": None}


class LinearProgram:
    """Rows can be added. Each run starts where the last ended."""

    def __init__(self) -> None:
        self._rows: list[Constraint] = []
        self._columns: dict[int, int] = {}  # by variable
        self._highs: Untyped = new_highs()  # None if it was left to an interrupted call

    def add_rows(self, rows: Sequence[Constraint]) -> None:
        highs, columns = self._loaded(), self._columns
        self._highs = None
        for row in rows:
            for var in row.coefficients:
                columns.setdefault(var, len(columns))
        self._rows += rows
        self._send_rows(highs, rows)
        self._highs = highs

    def is_feasible(self, iterations: int) -> bool | None:
        """None if so many more iterations do not tell."""
        call(self._loaded().setOptionValue, "simplex_iteration_limit", iterations)
        self._solve(self._highs.run)
        if (status := self._highs.getModelStatus().name) == "kModelEmpty":  # it has no variables
            return all(row.bound <= 0 for row in self._rows)
        if status not in _VERDICTS:
            raise UnavailableError(f"HiGHS ended with {status}")
        return _VERDICTS[status]

    def multipliers(self) -> dict[int, int] | None:
        """If infeasible: by row as given, the smallest found that give a contradiction."""
        _, has_ray, found = self._solve(self._loaded().getDualRay)
        ray = {i: abs(y) for i, y in enumerate(found.tolist()) if y and isfinite(y)}
        if not (has_ray and ray and max(ray) < len(self._rows)):
            return None
        shifts = {i: _shift(self._rows[i]) for i in ray}
        largest, top, scale = max(ray.values()), max(shifts.values()), 1
        while scale <= _LARGEST_MULTIPLIER:
            rounded = {
                i: m << top - shifts[i] for i, y in ray.items() if (m := round(y / largest * scale))
            }
            if self._sum(rounded).slack < 0:
                return rounded
            scale += 1 + scale // 16 if scale < _SMALL_MULTIPLIER else 15 * scale
        return None

    def prices(self, gains: Mapping[int, int], iterations: int) -> dict[int, Fraction] | None:
        """By row as given: the duals of the greatest total gain, if so many iterations find it."""
        highs, unit = self._loaded(), max(map(abs, gains.values()), default=0) or 1
        costs = [-gains.get(var, 0) / unit for var in self._columns]
        call(highs.changeColsCost, len(costs), list(range(len(costs))), costs)
        call(highs.setOptionValue, "presolve", "on")
        if not (costs and self.is_feasible(iterations)):
            return None
        duals = enumerate(highs.getSolution().row_dual)
        return {i: Fraction(y) * unit / 2 ** _shift(self._rows[i]) for i, y in duals if 0 < y < inf}

    def _loaded(self) -> Untyped:
        if self._highs is None:
            highs = new_highs()
            self._send_rows(highs, self._rows)
            self._highs = highs
        return self._highs

    def _send_rows(self, highs: Untyped, rows: Sequence[Constraint]) -> None:
        if new := len(self._columns) - highs.getNumCol():
            call(highs.addVars, new, [0.0] * new, [1.0] * new)
        if scaled := list(map(_scaled, rows)):
            places = [self._columns[var] for row in scaled for var in row.coefficients]
            values = [c for row in scaled for c in row.coefficients.values()]
            starts = [0, *accumulate(len(row.coefficients) for row in scaled)][:-1]
            lower, upper = [row.bound for row in scaled], [float("inf")] * len(rows)
            call(highs.addRows, len(rows), lower, upper, len(places), starts, places, values)

    def _solve(self, method: Callable[[], Untyped]) -> Untyped:
        """For any call that may start the simplex method."""
        highs, self._highs = self._highs, None
        result = run(method)
        self._highs = highs
        return result

    def _sum(self, multipliers: Mapping[int, int]) -> Constraint:
        total: dict[int, int] = {}
        for i, multiplier in multipliers.items():
            for var, coefficient in self._rows[i].coefficients.items():
                total[var] = total.get(var, 0) + multiplier * coefficient
        bound = sum(multiplier * self._rows[i].bound for i, multiplier in multipliers.items())
        return Constraint(total, bound)


class _ScaledRow(NamedTuple):
    coefficients: Mapping[int, float]
    bound: float


def _shift(row: Constraint) -> int:
    """HiGHS gets the row divided by 2 to this power."""
    largest: int = max(map(abs, row.coefficients.values()), default=0)
    return max(largest.bit_length() - _WEIGHT_BITS, 0)


def _scaled(row: Constraint) -> _ScaledRow:
    """It follows from the row, so that a ray is one of the rows as given too.

    A weight too small for HiGHS counts as won, and a bound out of all reach is brought near.
    """
    divisor = 1 << _shift(row)
    kept: Mapping[int, float] = row.coefficients
    bound, reach = row.bound, divisor * (len(kept) + 1) << _WEIGHT_BITS
    if divisor > 1:
        divided = {var: c / divisor for var, c in row.coefficients.items()}
        kept = {var: c for var, c in divided.items() if abs(c) >= _SMALLEST_WEIGHT}
        bound -= sum(c for var, c in row.coefficients.items() if c > 0 and var not in kept)
    return _ScaledRow(kept, max(-reach, min(bound, reach)) / divisor)
