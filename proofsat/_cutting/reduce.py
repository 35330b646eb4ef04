"""Forgetting half of the learnt rows: those of high glue that have not been used lately."""

import cython
from cython import cfunc, exceptval, nogil

if not cython.compiled:
    from proofsat_checker._base.kinds import Flag, Long, Void
    from proofsat_checker._base.sort import item_of, ranked, sort

    from .derive import prove_units, watch_at_root
    from .propagate import backtrack
    from .rows import (
        END,
        GLUE,
        ID,
        KIND,
        LEARNT,
        START,
        USED,
    )
    from .state import CuttingState


@cfunc
@nogil
@exceptval(-1, check=False)
def reduce(s: CuttingState) -> Void:
    """The root must be propagated."""
    backtrack(s, 0)
    prove_units(s)
    s.keys.size = 0
    for row in range(1, s.rows.count()):
        if s.rows.get(row, ID) != 0 and s.rows.get(row, KIND) == LEARNT:
            size = s.rows.get(row, END) - s.rows.get(row, START)
            badness = (s.conflicts - s.rows.get(row, USED) + 200) * (
                s.rows.get(row, GLUE) + size // 16
            )
            if size > 2 or not s.rows.is_clause(row):
                s.keys.push(ranked(min(badness, 0x7FFFFFFF), row))
    sort(s.keys)
    for i in range(s.keys.size // 2, s.keys.size):
        drop(s, item_of(s.keys.at[i]))
    collect(s)


@cfunc
@nogil
@exceptval(-1, check=False)
def drop(s: CuttingState, row: Long) -> Void:
    """At the root. Call `collect` next."""
    s.log_drop(s.rows.get(row, ID))
    s.rows.put(row, ID, 0)


@cfunc
@nogil
@exceptval(-1, check=False)
def collect(s: CuttingState) -> Void:
    """Close the gaps between the live rows, and watch those anew."""
    s.keys.size = s.rows.unused.size = 0
    for row in range(1, s.rows.count()):
        if s.rows.get(row, ID) == 0:
            s.rows.unused.push(row)
        else:
            s.keys.push(ranked(s.rows.get(row, START), row))
    sort(s.keys)
    s.clause_watches.clear()
    s.count_watches.clear()
    end: Long = 0
    for k in range(s.keys.size):
        row, start = item_of(s.keys.at[k]), end
        for i in range(s.rows.get(row, START), s.rows.get(row, END)):
            s.rows.lits.at[end], s.rows.weights.at[end] = s.rows.lits.at[i], s.rows.weights.at[i]
            s.rows.is_watched.at[end] = 0
            end += 1
        s.rows.put(row, START, start)
        s.rows.put(row, END, end)
    s.rows.lits.size = s.rows.weights.size = s.rows.is_watched.size = end
    for k in range(s.keys.size):
        attach_again(s, item_of(s.keys.at[k]))
    s.ticks += end >> 1


@cfunc
@nogil
@exceptval(-1, check=False)
def attach_again(s: CuttingState, row: Long) -> Void:
    """A clause that the root satisfies needs no watch."""
    is_true: Flag = False
    for i in range(s.rows.get(row, START), s.rows.get(row, END) if s.rows.is_clause(row) else 0):
        is_true |= s.trail.is_true(s.rows.lits.at[i])
    if not is_true:
        watch_at_root(s, row)
