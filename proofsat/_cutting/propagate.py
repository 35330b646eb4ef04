"""Propagation, and its undoing.

A clause has two watches. A count watches enough literals that none is implied even if the heaviest
becomes false, or else all that are not false (Devriendt, "Watched Propagation of 0-1 Integer Linear
Constraints", 2020). Its slack takes account of the literals that the trail has `seen`.
"""

import cython
from cython import cfunc, exceptval, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.kinds import Flag, Int, Long, Void

    from .._engine.state.kinds import Lit
    from .._engine.state.literals import negated, sign_of, var_of
    from .rows import (
        BOUND,
        END,
        HEAVIEST,
        NEXT,
        SLACK,
        STAMP,
        START,
    )
    from .state import CuttingState
    from .trail import NEVER


@cfunc
@nogil
@exceptval(-1, check=False)
def propagate(s: CuttingState) -> Int:
    """A row that is false, or 0."""
    conflict: Int = 0
    while conflict == 0 and s.trail.seen < s.trail.lits.size:
        false = negated(s.trail.lits.at[s.trail.seen])
        conflict = visit_clauses(s, false)
        if conflict == 0:
            s.trail.seen += 1
            conflict = visit_counts(s, false)
    return conflict


@cfunc
@inline
@nogil
@exceptval(-1, check=False)
def visit_clauses(s: CuttingState, false: Lit) -> Int:
    lits = s.rows.lits.at
    kept, end = s.clause_watches.start(false), s.clause_watches.end(false)
    conflict: Int = 0
    s.ticks += 1 + (end - kept >> 3)
    for place in range(s.clause_watches.start(false), end):
        watch = s.clause_watches.pool.at[place]
        if conflict == 0 and not s.trail.is_true(watch & 0x7FFFFFFF):
            s.ticks += 1
            row, start = watch >> 32, s.rows.get(watch >> 32, START)
            other: Lit = lits[start] ^ lits[start + 1] ^ false
            watch = row << 32 | other
            if not s.trail.is_true(other):
                i: Long = start + 2
                while i < s.rows.get(row, END) and s.trail.is_false(lits[i]):
                    i += 1
                if i < s.rows.get(row, END):
                    lits[start], lits[start + 1], lits[i] = other, lits[i], false
                    s.clause_watches.add(lits[start + 1], row, other)
                    continue
                if s.trail.is_false(other):
                    conflict = row
                else:
                    s.trail.assign(other, row)
        s.clause_watches.pool.at[kept] = watch
        kept += 1
    s.clause_watches.end_at(false, kept)
    return conflict


@cfunc
@inline
@nogil
@exceptval(-1, check=False)
def visit_counts(s: CuttingState, false: Lit) -> Int:
    """All are visited even after a conflict, so that every slack is right."""
    weights = s.rows.weights.at
    kept, end = s.count_watches.start(false), s.count_watches.end(false)
    conflict: Int = 0
    s.ticks += end - kept
    for place in range(s.count_watches.start(false), end):
        watch = s.count_watches.pool.at[place]
        row, term = watch >> 32, watch & 0x7FFFFFFF
        before = s.rows.get(row, SLACK)
        s.rows.put(row, SLACK, before - weights[term])
        if s.rows.get(row, STAMP) != s.backtracks:
            s.rows.put(row, STAMP, s.backtracks)
            s.rows.put(row, NEXT, s.rows.get(row, START))
        if before >= s.rows.get(row, HEAVIEST) and watch_more(s, row):
            s.rows.is_watched.at[term] = 0
            continue
        if s.rows.get(row, SLACK) >= 0:
            imply(s, row)
        elif conflict == 0:
            conflict = row
        s.count_watches.pool.at[kept] = watch
        kept += 1
    s.count_watches.end_at(false, kept)
    return conflict


@cfunc
@inline
@nogil
@exceptval(-1, check=False)
def watch_more(s: CuttingState, row: Long) -> Flag:
    """Whether it now watches enough."""
    lits, is_watched = s.rows.lits.at, s.rows.is_watched.at
    slack, term, end = s.rows.get(row, SLACK), s.rows.get(row, NEXT), s.rows.get(row, END)
    while slack < s.rows.get(row, HEAVIEST) and term < end:
        if not (is_watched[term] or s.trail.is_false(lits[term])):
            is_watched[term] = 1
            slack += s.rows.weights.at[term]
            s.count_watches.add(lits[term], row, term)
        term += 1
    s.ticks += term - s.rows.get(row, NEXT) >> 3
    is_enough: Flag = slack >= s.rows.get(row, HEAVIEST)
    s.rows.put(row, SLACK, slack)
    s.rows.put(row, NEXT, term if is_enough else s.rows.get(row, START))
    return is_enough


@cfunc
@inline
@nogil
@exceptval(-1, check=False)
def imply(s: CuttingState, row: Long) -> Void:
    slack, term, end = s.rows.get(row, SLACK), s.rows.get(row, NEXT), s.rows.get(row, END)
    while term < end and s.rows.weights.at[term] > slack:
        if s.trail.is_open(s.rows.lits.at[term]):
            s.trail.assign(s.rows.lits.at[term], row)
        term += 1
    s.ticks += term - s.rows.get(row, NEXT) >> 3
    s.rows.put(row, NEXT, term)


@cfunc
@nogil
@exceptval(-1, check=False)
def attach(s: CuttingState, row: Long) -> Flag:
    """Watch a row, and assign what it implies. Returns whether it can hold."""
    if s.rows.is_clause(row):
        return attach_clause(s, row)
    s.rows.put(row, SLACK, -s.rows.get(row, BOUND))
    s.rows.put(row, NEXT, s.rows.get(row, START))
    s.rows.put(row, STAMP, -1)
    if watch_more(s, row):
        return True
    for term in range(s.rows.get(row, START), s.rows.get(row, END)):
        lit = s.rows.lits.at[term]
        if 0 < s.trail.false_at.at[lit] < NEVER:  # and seen, as all are above the root
            s.rows.is_watched.at[term] = 1
            s.count_watches.add(lit, row, term)
    if s.rows.get(row, SLACK) >= 0:
        imply(s, row)
    return s.rows.get(row, SLACK) >= 0


@cfunc
@nogil
@exceptval(-1, check=False)
def attach_clause(s: CuttingState, row: Long) -> Flag:
    lits, false_at, start = s.rows.lits.at, s.trail.false_at.at, s.rows.get(row, START)
    for first in range(start, start + 2):
        for i in range(first + 1, s.rows.get(row, END)):
            if false_at[lits[i]] > false_at[lits[first]]:
                lits[i], lits[first] = lits[first], lits[i]
    s.clause_watches.add(lits[start], row, lits[start + 1])
    s.clause_watches.add(lits[start + 1], row, lits[start])
    if s.trail.is_open(lits[start]) and s.trail.is_false(lits[start + 1]):
        s.trail.assign(lits[start], row)
    return not s.trail.is_false(lits[start])


@cfunc
@inline
@nogil
@exceptval(check=False)
def unassign_last(s: CuttingState) -> Void:
    lit = s.trail.lits.pop()
    if s.trail.seen > s.trail.lits.size:
        s.trail.seen = s.trail.lits.size
        for place in range(s.count_watches.start(negated(lit)), s.count_watches.end(negated(lit))):
            row, term = (
                s.count_watches.pool.at[place] >> 32,
                s.count_watches.pool.at[place] & 0x7FFFFFFF,
            )
            s.rows.put(row, SLACK, s.rows.get(row, SLACK) + s.rows.weights.at[term])
        s.ticks += 1 + (
            s.count_watches.end(negated(lit)) - s.count_watches.start(negated(lit)) >> 1
        )
    s.trail.false_at.at[negated(lit)] = NEVER
    s.saved.at[var_of(lit)] = sign_of(lit)
    s.heap.insert(var_of(lit))


@cfunc
@nogil
@exceptval(check=False)
def backtrack(s: CuttingState, level: Int) -> Void:
    if s.trail.level() > level:
        while s.trail.lits.size > s.trail.starts.at[level]:
            unassign_last(s)
        s.trail.starts.size = level
        s.backtracks += 1
