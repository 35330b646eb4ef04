"""Refuting by counting: at-most-one constraints and clauses that have no fractional solution."""

from collections.abc import Generator

from .._engine import FractionalPoint
from .constraints import Constraint
from .looking import DISCOUNT, LARGEST_PROOF, Finding, Look, LookContext
from .plan import plan_sum

_SWEEPS, _MOST_SWEEPING_TICKS = 20, 16_000_000
_NEAR_ENOUGH = 0.2  # a contradiction with multipliers up to 5 leaves more than this
_ROUNDING_ERROR = 1e-6

# HiGHS comes in only where a count is all but certain, so its first work gets the discount.
_IMPORT_TICKS, _DISCOUNTED_TICKS = 10_000_000, 30_000_000
_TICKS_A_RUN, _MOST_TICKS = 2_000_000, 2_000_000_000
_LARGEST_PROGRAM = 300_000  # literals; those ticks would be too few iterations for a larger one


def look_for_counts(context: LookContext) -> Look:
    extractor, literals = context.extractor, context.literals
    yield 2 * literals
    before = extractor.ticks()
    most_ticks = 40 * min(literals, _LARGEST_PROGRAM) + 1_000_000
    point = extractor.into_counts(most_ticks, _LARGEST_PROGRAM)
    if point is not None:
        yield (extractor.ticks() - before) // 2
        if (yield from _is_contradictory(point)):
            yield from _ask_highs(point.weighted_rows(), context)


def _is_contradictory(point: FractionalPoint) -> Generator[int, None, bool]:
    """Only the later moves undo each other, so each doubling of the sweeps forgets the rest."""
    ticks = _SWEEPS * point.size() // 12 + 1000
    for turn in range(1, _MOST_SWEEPING_TICKS // ticks):
        yield ticks
        if point.sweep(_SWEEPS) < _NEAR_ENOUGH:
            break
        if point.excess() > _ROUNDING_ERROR:
            return True
        if turn.bit_count() == 1:
            point.forget_moves()
    return False


def _ask_highs(rows: list[tuple[list[int], int]], context: LookContext) -> Look:
    """An iteration takes about half a tick for each literal in the rows."""
    from .highs import UnavailableError
    from .linear import LinearProgram

    size = sum(len(lits) for lits, _ in rows)
    yield _IMPORT_TICKS // DISCOUNT + 20 * size
    iterations = max(2 * _TICKS_A_RUN // size, 50)
    spent, ticks = 0, iterations * size // 2
    try:
        program = LinearProgram()
        program.add_rows([Constraint.at_least(bound, lits) for lits, bound in rows])
        while (is_feasible := program.is_feasible(iterations)) is None and spent < _MOST_TICKS:
            context.poll()
            spent += ticks
            yield ticks // DISCOUNT if spent <= _DISCOUNTED_TICKS else ticks
        multipliers = program.multipliers() if is_feasible is False else None
    except UnavailableError:
        return
    if multipliers:
        used = [Constraint.at_least(rows[i][1], rows[i][0], m) for i, m in multipliers.items()]
        if plan := plan_sum(used, LARGEST_PROOF, context.poll):
            yield Finding("counting", [plan])
