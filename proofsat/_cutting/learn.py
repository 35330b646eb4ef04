"""Conflict analysis by cutting planes.

The total is false. Going back along the trail, each literal that it needs for that is cancelled by
adding its reason, which was first rounded so that the literal weighs 1 in it and there is no slack.
So the total stays false, until it would have implied a literal at an earlier level.
"""

import cython
from cython import cfunc, declare, exceptval, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.kinds import Flag, Int, Long, Void
    from proofsat_checker._base.sort import item_of, ranked, sort

    from .._engine.state.kinds import Lit
    from .._engine.state.literals import negated, var_of
    from .derive import keep_total, refute_at_root, simplify, watch_at_root
    from .propagate import attach, backtrack, unassign_last
    from .rows import (
        END,
        GLUE,
        ID,
        LEARNT,
        MASS,
        START,
        USED,
    )
    from .state import CuttingState
    from .total import Total, add_total
    from .trail import NEVER


LARGEST_BOUND = declare(Long, 0x100000000)  # of a total; then it is rounded to the next
ROUNDED_BOUND = declare(Long, 0x1000000)


@cfunc
@nogil
@exceptval(-1, check=False)
def learn(s: CuttingState) -> Flag:
    """From the false total. Returns false if the assumptions are refuted."""
    s.conflicts += 1
    s.total.recount()
    for i in range(s.total.variables.size):
        bump(s, s.total.lit(i))
    while s.trail.level() > 0:
        if s.total.bound > LARGEST_BOUND:
            s.total.round(s.total.bound // ROUNDED_BOUND)
        if s.total.possible_before < s.total.bound:
            backtrack(s, s.trail.level() - 1)
            s.total.recount()
            s.ticks += s.total.variables.size >> 2
            continue
        lit = s.trail.lits.at[s.trail.lits.size - 1]
        weight = s.total.weights.at[negated(lit)]
        if s.trail.level() == 1 and s.trail.reasons.at[var_of(lit)] == 0:
            return refute_assumptions(s)
        if s.trail.level() > 1 and weight > s.total.possible_before - s.total.bound:
            return assert_total(s)
        if weight != 0 and s.total.slack() + weight >= 0:
            resolve(s, lit, weight)
        s.total.possible += s.total.weights.at[negated(lit)]
        unassign_last(s)
    refute_at_root(s)
    return False


@cfunc
@inline
@nogil
@exceptval(check=False)
def bump(s: CuttingState, lit: Lit) -> Void:
    if s.trail.is_false(lit) and s.bumped_at.at[var_of(lit)] != s.conflicts:
        s.bumped_at.at[var_of(lit)] = s.conflicts
        s.heap.bump(var_of(lit))
        s.ticks += 1


@cfunc
@nogil
@exceptval(-1, check=False)
def resolve(s: CuttingState, lit: Lit, times: Long) -> Void:
    row = s.trail.reasons.at[var_of(lit)]
    weight: Long = 0
    s.rows.put(row, USED, s.conflicts)
    s.ticks += 2 + (s.rows.get(row, END) - s.rows.get(row, START) >> 1)
    for i in range(s.rows.get(row, START), s.rows.get(row, END)):
        bump(s, s.rows.lits.at[i])
        weight = s.rows.weights.at[i] if s.rows.lits.at[i] == lit else weight
    if weight == 1 and s.rows.get(row, MASS) * (1.0 * times) < 5e17:
        s.total.add_row(s.rows, row, times)
    else:
        add_rounded(s, row, lit, weight, times)


@cfunc
@nogil
@exceptval(-1, check=False)
def add_rounded(s: CuttingState, row: Long, lit: Lit, weight: Long, times: Long) -> Void:
    s.ticks += 2 * (s.rows.get(row, END) - s.rows.get(row, START))
    s.side.clear()
    s.side.add_row(s.rows, row, 1)
    s.side.round(weight)
    if s.side.bound * (s.side.variables.size + 1.0) * times > 5e17:
        as_clause(s.side, lit)
    s.temporary.push(s.log_total(s.side))
    add_total(s.total, s.side, s.next_id - 1, times)


@cfunc
@nogil
@exceptval(-1, check=False)
def as_clause(side: Total, implied: Lit) -> Void:
    for i in range(side.variables.size):
        if side.lit(i) != implied and not side.trail.is_false(side.lit(i)):
            side.weaken(side.lit(i), side.weights.at[side.lit(i)])
    side.divide(side.bound)


@cfunc
@nogil
@exceptval(-1, check=False)
def assert_total(s: CuttingState) -> Flag:
    """Go back to the lowest level at which it implies a literal that is now false."""
    if s.total.bound == 1:
        minimize(s)
    simplify(s, s.total)
    if s.total.possible_before < s.total.bound:  # simplifying has made it stronger
        return learn(s)
    sort_false(s)
    slack, level, glue = s.total.slack(), s.trail.level() - 1, 0
    heaviest: Long = 0
    for i in range(s.keys.size - 1, -1, -1):
        weight = s.total.weights.at[item_of(s.keys.at[i])]
        slack, heaviest = slack + weight, max(heaviest, weight)
        below: Int = s.keys.at[i - 1] >> 32 if i else 0
        if below != s.keys.at[i] >> 32:
            glue += 1
            level = below if heaviest > slack else level
    backtrack(s, level)
    row = keep_total(s, LEARNT)
    s.rows.put(row, GLUE, glue)
    s.heap.decay()
    return attach(s, row)


@cfunc
@nogil
@exceptval(-1, check=False)
def sort_false(s: CuttingState) -> Void:
    """The total's false literals become `keys`, by level."""
    s.keys.size = 0
    for i in range(s.total.variables.size):
        lit = s.total.lit(i)
        if s.total.weights.at[lit] != 0 and s.trail.is_false(lit):
            s.keys.push(ranked(s.trail.false_at.at[lit], lit))
    sort(s.keys)
    s.ticks += s.total.variables.size


@cfunc
@nogil
@exceptval(-1, check=False)
def minimize(s: CuttingState) -> Void:
    """The total is a clause. A literal goes if its reason is a clause of the others."""
    for place in range(s.total.variables.size):
        lit = s.total.lit(place)
        row = s.trail.reasons.at[var_of(lit)]
        is_implied: Flag = row != 0 and 0 < s.trail.false_at.at[lit] < NEVER
        if is_implied and s.total.weights.at[lit] and s.rows.is_clause(row):
            outside: Long = 0
            for i in range(s.rows.get(row, START), s.rows.get(row, END)):
                outside += s.total.weights.at[s.rows.lits.at[i]] == 0
            s.ticks += 1
            if outside == 1:
                s.total.add_row(s.rows, row, 1)


@cfunc
@nogil
@exceptval(-1, check=False)
def refute_assumptions(s: CuttingState) -> Flag:
    """The total is false under them alone. The lightest are spared, and the row stays as it is."""
    simplify(s, s.total)
    row = keep_total(s, LEARNT)
    s.final_id, s.failed.size = s.rows.get(row, ID), 0
    slack = s.total.slack()
    for i in range(s.rows.get(row, END) - 1, s.rows.get(row, START) - 1, -1):
        if s.trail.is_false(s.rows.lits.at[i]):
            if slack + s.rows.weights.at[i] < 0:
                slack += s.rows.weights.at[i]
            else:
                s.failed.push(negated(s.rows.lits.at[i]))
    backtrack(s, 0)
    watch_at_root(s, row)
    return False
