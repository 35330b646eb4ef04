"""Turning a total into a row, and what is known at the root into rows of one literal."""

import cython
from cython import cfunc, exceptval, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.kinds import Flag, Int, Long, Void
    from proofsat_checker._base.sort import item_of, ranked, sort

    from .._engine.state.literals import var_of
    from .propagate import attach
    from .rows import BOUND, END, START, USED
    from .state import CuttingState
    from .total import Total


@cfunc
@nogil
@exceptval(-1, check=False)
def prove_units(s: CuttingState) -> Void:
    """At the root: each from its reason, less the units before it and all other literals."""
    while s.units < s.trail.lits.size:
        unit = s.trail.lits.at[s.units]
        s.side.clear()
        s.side.add_row(s.rows, s.trail.reasons.at[var_of(unit)], 1)
        for i in range(s.side.variables.size):
            lit = s.side.lit(i)
            if s.trail.is_false(lit) and s.trail.places.at[var_of(lit)] < s.units:
                s.side.cancel(lit, s.unit_ids.at[var_of(lit)])
            elif lit != unit:
                s.side.weaken(lit, s.side.weights.at[lit])
        s.side.divide(s.side.weights.at[unit])
        s.unit_ids.at[var_of(unit)] = s.log_total(s.side)
        s.units += 1


@cfunc
@nogil
@exceptval(-1, check=False)
def remove_fixed(s: CuttingState, total: Total) -> Void:
    """Those that are fixed at the root."""
    for i in range(total.variables.size):
        lit = total.lit(i)
        if total.weights.at[lit] != 0 and s.unit_ids.at[var_of(lit)] != 0:
            if s.trail.is_false(lit):
                total.cancel(lit, s.unit_ids.at[var_of(lit)])
            else:
                total.weaken(lit, total.weights.at[lit])


@cfunc
@nogil
@exceptval(-1, check=False)
def simplify(s: CuttingState, total: Total) -> Void:
    """Afterwards its weights are capped, and have no common divisor."""
    remove_fixed(s, total)
    divisor: Long = 0
    for i in range(total.variables.size):
        weight = min(total.weights.at[total.lit(i)], max(total.bound, 0))
        divisor = common_divisor(divisor, weight)
    total.divide(max(divisor, 1))


@cfunc
@nogil
@exceptval(-1, check=False)
def keep_total(s: CuttingState, kind: Int) -> Int:
    """Log the total, whose weights are capped, and store it. It is not watched yet."""
    row_id = s.log_total(s.total)
    while s.temporary.size:
        s.temporary.size -= 1
        s.log_drop(s.temporary.at[s.temporary.size])
    return store_total(s, row_id, kind)


@cfunc
@nogil
@exceptval(-1, check=False)
def store_total(s: CuttingState, row_id: Long, kind: Int) -> Int:
    row = s.rows.open(row_id, s.total.bound, kind)
    s.rows.put(row, USED, s.conflicts)
    s.keys.size = 0
    for i in range(s.total.variables.size):
        if s.total.weights.at[s.total.lit(i)] != 0:
            s.keys.push(s.total.lit(i))
    for shift in range(0, 62, 31):  # by falling weight: its low half, then its high half
        if s.total.bound >> shift > (shift == 0):
            for i in range(s.keys.size):
                half = s.total.weights.at[item_of(s.keys.at[i])] >> shift & 0x7FFFFFFF
                s.keys.at[i] = ranked(0x7FFFFFFF - half, item_of(s.keys.at[i]))
            sort(s.keys)
    for i in range(s.keys.size):
        s.rows.push(row, item_of(s.keys.at[i]), s.total.weights.at[item_of(s.keys.at[i])])
    s.ticks += 4 + s.keys.size
    return row


@cfunc
@nogil
@exceptval(-1, check=False)
def refute_at_root(s: CuttingState) -> Void:
    """The total is false there."""
    prove_units(s)
    simplify(s, s.total)
    s.final_id = s.log_total(s.total)
    s.failed.size, s.is_refuted = 0, True


@cfunc
@nogil
@exceptval(-1, check=False)
def watch_at_root(s: CuttingState, row: Long) -> Void:
    if not (s.is_refuted or attach(s, row)):
        s.total.clear()
        s.total.add_row(s.rows, row, 1)
        refute_at_root(s)


@cfunc
@nogil
@exceptval(-1, check=False)
def rounds_up(s: CuttingState, row: Long) -> Flag:
    """If the weights below its bound share a divisor that the bound lacks, it becomes the total."""
    divisor: Long = 0
    for i in range(s.rows.get(row, START), s.rows.get(row, END)):
        if s.rows.weights.at[i] < s.rows.get(row, BOUND):
            divisor = common_divisor(divisor, s.rows.weights.at[i])
    if divisor < 2 or s.rows.get(row, BOUND) % divisor == 0:
        return False
    s.total.clear()
    s.total.add_row(s.rows, row, 1)
    s.total.divide(divisor)
    return True


@cfunc
@inline
@nogil
@exceptval(check=False)
def common_divisor(known: Long, other: Long) -> Long:
    while other != 0 and known != 1:
        known, other = other, known % other
    return known
