"""Asks HiGHS for cheap values of variables from 0 to 1, whole or fractional.

It works in floating point and only proposes. A run is bounded by counts and never by time, so it
can be repeated. If `poll` raises, the run is left to end at the next point where HiGHS asks.
"""

from collections.abc import Callable, Sequence
from itertools import accumulate
from math import isqrt
from threading import Event
from typing import NamedTuple

from .highs import UnavailableError
from .highs import Untyped as _Untyped
from .highs import call as _call
from .highs import new_highs as _new_highs
from .own_thread import on_own_thread

_ROW_BITS, _COST_BITS = 20, 40  # larger numbers are scaled down
_SETTINGS: dict[str, float | str] = {
    "presolve": "on",
    "solver": "choose",
    "mip_pool_soft_limit": 1,  # cuts cost more than they bring
    "mip_rel_gap": 0.0,
    "mip_pscost_minreliable": 0,
}
# These cost much in a short run, or cannot be interrupted. Older releases lack some of the names.
_SWITCHED_OFF = [
    *(f"mip_heuristic_run_{name}" for name in ("rins", "rens", "root_reduced_cost")),
    "mip_heuristic_run_feasibility_jump",
    "mip_allow_cut_separation_at_nodes",
    "mip_allow_restart",
    "mip_detect_symmetry",
]


class Inequality(NamedTuple):
    columns: list[int]
    coefficients: list[int]
    bound: int  # from below


class Fractional(NamedTuple):
    values: list[float]  # empty if there are none
    reduced_costs: list[float]
    ticks: int


class Whole(NamedTuple):
    values: list[bool] | None
    is_complete: bool  # no cheaper values are left
    ticks: int


def cheapest_fractions(
    rows: Sequence[Inequality], costs: Sequence[int], ticks: int, poll: Callable[[], None]
) -> Fractional:
    """It is not started if it has no time for an iteration on every other row."""
    terms = sum(len(row.columns) for row in rows)
    step = 500 + terms // 5
    if step * len(rows) > 2 * ticks:
        return Fractional([], [], len(rows))
    highs = _loaded(rows, costs)
    _call(highs.setOptionValue, "simplex_iteration_limit", min(ticks // step + 1, 2**30))
    _run(highs, highs.cbSimplexInterrupt, lambda _: False, poll)
    spent = 60 * terms + step * max(highs.getInfo().simplex_iteration_count, 0)
    if highs.getModelStatus().name != "kOptimal":
        return Fractional([], [], spent)
    solution = highs.getSolution()
    return Fractional(solution.col_value, solution.col_dual, spent)


def cheapest_whole(
    rows: Sequence[Inequality],
    costs: Sequence[int],
    start: Sequence[bool] | None,
    ticks: int,
    poll: Callable[[], None],
) -> Whole:
    """HiGHS asks whether to go on after each node and each round of cuts. That is counted.

    It does not ask during its first relaxation, so it is not started where that may take too long.
    """
    terms = sum(len(row.columns) for row in rows)
    step = 30 * isqrt(terms)
    if step * len(rows) > 10 * ticks:
        return Whole(None, False, len(rows))
    highs, size, spent, asked = _loaded(rows, costs), len(costs), 30_000 + 80 * terms, 0
    for name, value in _SETTINGS.items():
        _call(highs.setOptionValue, name, value)
    for name in _SWITCHED_OFF:
        highs.setOptionValue(name, False)
    _call(highs.changeColsIntegrality, size, range(size), [1] * size)
    if start is not None:
        _call(highs.setSolution, size, range(size), list(map(float, start)))

    def is_spent(event: _Untyped) -> bool:
        nonlocal spent, asked
        asked += 1
        is_cutting = asked > 3 and event.data_out.mip_node_count == 0
        spent += 10 * step + (70 * terms if is_cutting else 0)
        return spent > ticks

    _run(highs, highs.cbMipInterrupt, is_spent, poll)
    solution = highs.getSolution()
    return Whole(
        [value > 0.5 for value in solution.col_value] if solution.value_valid else None,
        highs.getModelStatus().name in ("kOptimal", "kInfeasible"),
        spent + step * max(highs.getInfo().simplex_iteration_count, 0),
    )


def _loaded(rows: Sequence[Inequality], costs: Sequence[int]) -> _Untyped:
    highs, size = _new_highs(), len(costs)
    divisor = _divisor(costs, _COST_BITS)
    _call(highs.addVars, size, [0.0] * size, [1.0] * size)
    _call(highs.changeColsCost, size, range(size), [cost / divisor for cost in costs])
    columns = [column for row in rows for column in row.columns]
    values: list[float] = []
    lower = []
    for _, coefficients, bound in rows:
        divisor = _divisor([bound, *coefficients], _ROW_BITS)
        values += coefficients if divisor == 1 else [c / divisor for c in coefficients]
        lower.append(bound / divisor)
    starts = [0, *accumulate(len(row.columns) for row in rows)][:-1]
    upper = [float("inf")] * len(rows)
    _call(highs.addRows, len(rows), lower, upper, len(columns), starts, columns, values)
    return highs


def _divisor(numbers: Sequence[int], bits: int) -> int:
    return 1 << max(max(max(numbers), -min(numbers)).bit_length() - bits, 0)


def _run(
    highs: _Untyped,
    question: _Untyped,
    is_spent: Callable[[_Untyped], bool],
    poll: Callable[[], None],
) -> None:
    is_left, has_polled = Event(), False

    def answer(event: _Untyped) -> None:
        event.data_in.user_interrupt = is_left.is_set() or is_spent(event)

    def run() -> None:
        question.subscribe(answer)
        try:
            _call(highs.run)
        finally:
            question.unsubscribe(answer)

    def watch() -> None:
        nonlocal has_polled
        has_polled = True
        poll()

    try:
        on_own_thread(run, watch)
    except RuntimeError as error:
        if has_polled:
            raise
        raise UnavailableError(str(error)) from error  # no thread can be started
    finally:
        is_left.set()
