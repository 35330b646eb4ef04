"""Looks for a weighted sum of rows that cannot hold, which gives an explanation its totals."""

from contextlib import suppress

from proofsat_checker._interface import Row

from .._arguments.limits import Limits
from .._structure.constraints import Constraint
from .._structure.highs import UnavailableError
from .._structure.linear import LinearProgram

_ITERATIONS, _MOST_RUNS = 500, 200


def find_sum(limits: Limits, rows: list[Row]) -> dict[int, int] | None:
    """Multipliers under which the rows contradict each other, if HiGHS finds any in time."""
    with suppress(UnavailableError):
        program = LinearProgram()
        program.add_rows(list(map(_constraint, rows)))
        for _ in range(_MOST_RUNS):
            if limits.expired() or (is_feasible := program.is_feasible(_ITERATIONS)):
                break
            if is_feasible is False:
                return program.multipliers()
    return None


def _constraint(row: Row) -> Constraint:
    coefficients: dict[int, int] = {}
    for lit, weight in row.weights.items():
        coefficients[abs(lit)] = coefficients.get(abs(lit), 0) + (weight if lit > 0 else -weight)
    return Constraint(coefficients, row.bound - sum(w for lit, w in row.weights.items() if lit < 0))
