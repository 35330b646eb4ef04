"""Looks for the weighted sums of rows that give an explanation its totals."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress

from proofsat_checker._interface import Row, shortfall

from .._arguments.limits import Limits
from .._structure.constraints import Constraint
from .._structure.highs import UnavailableError
from .._structure.linear import LinearProgram

_ITERATIONS, _MOST_RUNS = 500, 200
_ITERATIONS_FOR_LIMITS = 4000
_SCALES = (1, 720720, 720720 << 20)


def find_sum(limits: Limits, rows: list[Row]) -> dict[int, int] | None:
    """Multipliers under which the rows contradict each other, if HiGHS finds any in time."""
    with suppress(UnavailableError):
        program = LinearProgram()
        program.add_rows(list(map(_constraint, rows)))
        for _ in range(_MOST_RUNS):
            if limits.expired() or (is_feasible := program.is_feasible(_ITERATIONS)):
                break
            if is_feasible is False:
                by = program.multipliers()
                return by and (_in_own_units(rows, by) or by)
    return None


def _in_own_units(rows: list[Row], by: Mapping[int, int]) -> dict[int, int] | None:
    """The same clash with each weighted row counted once, so that it is told in seats or euros."""
    once = {place: 1 for place in by if is_weighted(rows[place])}
    others = [place for place, row in enumerate(rows) if not is_weighted(row)]
    if once:
        for rest, scale in find_limits([rows[x] for x in others], [(rows[x], 1) for x in once]):
            tidy = once | {others[place]: times for place, times in rest.items()}
            return tidy if scale == 1 and shortfall(rows, tidy) > 0 else None
    return None


def is_weighted(row: Row) -> bool:
    return max(row.weights.values(), default=1) > 1


def find_limits(
    rows: list[Row], wanted: list[tuple[Row, int]]
) -> Iterator[tuple[dict[int, int], int]]:
    """Multipliers that hold down what the wanted rows count, so many times; each with its scale.

    If the rows clash without those, or take too long, fewer are tried.
    """
    gains = Counter[int]()
    for row, times in wanted:
        gains.update({var: times * c for var, c in _constraint(row).coefficients.items()})
    choices: list[Callable[[Row], bool]] = [
        lambda row: True,
        lambda row: row.demand is None,
        lambda row: row.demand is None and (row.bound > 1 or len(row.weights) == 1),
    ]
    for is_chosen in choices:
        places = [place for place, row in enumerate(rows) if is_chosen(row)]
        with suppress(UnavailableError):
            program = LinearProgram()
            program.add_rows([_constraint(rows[place]) for place in places])
            if (prices := program.prices(gains, _ITERATIONS_FOR_LIMITS)) is not None:
                for scale in _SCALES:
                    yield {places[i]: round(scale * y) for i, y in prices.items()}, scale
                return


def _constraint(row: Row) -> Constraint:
    coefficients: dict[int, int] = {}
    for lit, weight in row.weights.items():
        coefficients[abs(lit)] = coefficients.get(abs(lit), 0) + (weight if lit > 0 else -weight)
    return Constraint(coefficients, row.bound - sum(w for lit, w in row.weights.items() if lit < 0))
