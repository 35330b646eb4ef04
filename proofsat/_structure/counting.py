"""Refuting by counting: at-most-one constraints and clauses that have no fractional solution."""

from contextlib import suppress

from .constraints import Constraint
from .highs import UnavailableError
from .linear import LinearProgram
from .looking import DISCOUNT, LARGEST_PROOF, Finding, Look, LookContext
from .plan import plan_sum

_SWEEPS, _MOST_SWEEPS = 20, 400
_NEAR_ENOUGH = 0.2  # a contradiction with multipliers up to 5 leaves more than this

# HiGHS comes in only where a count may well be the cause, so its first work gets the discount.
_IMPORT_TICKS, _DISCOUNTED_TICKS = 10_000_000, 30_000_000
_TICKS_A_RUN, _MOST_TICKS = 2_000_000, 2_000_000_000
_LARGEST_PROGRAM = 300_000  # literals; those ticks would be too few iterations for a larger one


def look_for_counts(context: LookContext) -> Look:
    extractor, literals = context.extractor, context.literals
    yield 2 * literals
    before = extractor.ticks()
    cliques = extractor.find_counts(40 * literals + 1_000_000)
    yield (extractor.ticks() - before) // 2
    if not cliques:
        return
    if (size := extractor.count_size()) > _LARGEST_PROGRAM:
        return
    for _ in range(_MOST_SWEEPS // _SWEEPS):
        yield _SWEEPS * size // 12
        if extractor.shortfall(_SWEEPS) < _NEAR_ENOUGH:
            return
    yield _IMPORT_TICKS // DISCOUNT + 20 * size
    with suppress(UnavailableError):
        yield from _ask_highs(extractor.count_rows(), size, context)


def _ask_highs(rows: list[tuple[list[int], int]], size: int, context: LookContext) -> Look:
    """An iteration takes about half a tick for each of the `size` literals in the rows."""
    program = LinearProgram()
    program.add_rows([Constraint.at_least(bound, lits) for lits, bound in rows])
    iterations = max(2 * _TICKS_A_RUN // size, 50)
    spent, ticks = 0, iterations * size // 2
    while (is_feasible := program.is_feasible(iterations)) is None and spent < _MOST_TICKS:
        context.poll()
        spent += ticks
        yield ticks // DISCOUNT if spent <= _DISCOUNTED_TICKS else ticks
    if is_feasible is False and (multipliers := program.multipliers()):
        used = [Constraint.at_least(rows[i][1], rows[i][0], m) for i, m in multipliers.items()]
        if plan := plan_sum(used, LARGEST_PROOF, context.poll):
            yield Finding("counting", [plan])
