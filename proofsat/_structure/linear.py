"""Asks HiGHS whether linear constraints on variables from 0 to 1 have a solution.

If they have none, its dual ray gives multipliers under which they add up to a contradiction
(Farkas's lemma). HiGHS works in floating point and only proposes: the sum is made in integers.
"""

from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from itertools import accumulate

from .constraints import Constraint

_LARGEST_MULTIPLIER = 1 << 20


class UnavailableError(Exception):
    """HiGHS cannot be imported, or has failed."""


class Relaxation:
    def __init__(self, rows: Sequence[Constraint]) -> None:
        self._rows = rows
        self._columns: dict[int, int] = {}
        columns = [
            self._columns.setdefault(var, len(self._columns))
            for row in rows
            for var in row.coefficients
        ]
        try:
            highspy = import_module("highspy")  # whose own annotations lack half of these calls

            program = highspy.HighsLp()
            program.num_col_, program.num_row_ = len(self._columns), len(rows)
            program.col_cost_ = program.col_lower_ = [0.0] * len(self._columns)
            program.col_upper_ = [1.0] * len(self._columns)
            program.row_lower_ = [float(row.bound) for row in rows]
            program.row_upper_ = [highspy.kHighsInf] * len(rows)
            matrix = program.a_matrix_
            matrix.format_ = highspy.MatrixFormat.kRowwise
            matrix.start_ = [0, *accumulate(len(row.coefficients) for row in rows)]
            matrix.index_ = columns
            matrix.value_ = [float(c) for row in rows for c in row.coefficients.values()]
            self._highs = highspy.Highs()
            for name, value in _SETTINGS.items():
                self._highs.setOptionValue(name, value)
            self._highs.passModel(program)
        except Exception as error:
            raise UnavailableError from error

    def is_feasible(self, iterations: int) -> bool | None:
        """None if so many more iterations do not tell."""
        try:
            self._highs.setOptionValue("simplex_iteration_limit", iterations)
            self._highs.run()
            return _VERDICTS[self._highs.getModelStatus().name]
        except Exception as error:
            raise UnavailableError from error

    def multipliers(self) -> dict[int, int] | None:
        """If infeasible: by row, the smallest found that give a contradiction."""
        with suppress(Exception):
            ray = {i: abs(y) for i, y in enumerate(self._highs.getDualRay()[2].tolist()) if y}
            largest, scale = max(ray.values()), 1
            while scale <= _LARGEST_MULTIPLIER:
                rounded = {i: m for i, y in ray.items() if (m := round(scale * y / largest))}
                if self._is_contradiction(rounded):
                    return rounded
                scale += 1 + scale // 16
        return None

    def _is_contradiction(self, multipliers: dict[int, int]) -> bool:
        total: dict[int, int] = {}
        for i, multiplier in multipliers.items():
            for var, coefficient in self._rows[i].coefficients.items():
                total[var] = total.get(var, 0) + multiplier * coefficient
        bound = sum(multiplier * self._rows[i].bound for i, multiplier in multipliers.items())
        return Constraint(total, bound).slack < 0


# Presolve would leave no ray. One thread keeps a run repeatable, and a later fork safe.
_SETTINGS: dict[str, bool | int | str] = {
    "output_flag": False,
    "presolve": "off",
    "solver": "simplex",
    "threads": 1,
}
_VERDICTS = {"kOptimal": True, "kInfeasible": False, "kIterationLimit": None}
