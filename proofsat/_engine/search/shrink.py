"""Shrinking the learnt clause (Feng and Bacchus, 2020; Fleury and Biere, 2021).

The literals of one lower level are replaced by a single one that implies them all, if resolving
towards it brings in nothing new from the levels below. retrace.py finds the hints.
"""

import cython
from cython import cfunc, exceptval, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.kinds import Flag, Long, Void
    from proofsat_checker._base.sort import item_of, ranked, sort

    from ..state.analysis import SEEN, SHRINKING
    from ..state.arena import Arena
    from ..state.kinds import Lit, Var
    from ..state.literals import negated, var_of
    from ..state.state import State
    from ..state.trail import Trail
    from .minimize import is_implied


@cfunc
@nogil
def shrink_clause(s: State) -> Void:
    """Shorten the minimised `s.clause`, whose first literal is the asserting one."""
    s.keys.size = 0
    for i in range(1, s.clause.size):
        s.keys.push(ranked(s.trail.level_of(var_of(s.clause.at[i])), s.clause.at[i]))
    sort(s.keys)
    keys = s.keys.at
    s.clause.size = 1
    end: Long = s.keys.size
    while end > 0:
        start: Long = end - 1
        while start > 0 and keys[start - 1] >> 32 == keys[start] >> 32:
            start -= 1
        needed = s.analysis.passed.size
        single = dominator(s, s.trail, s.arena, start, end) if end - start > 1 else 0
        if single != 0:
            s.clause.push(negated(single))
            s.counters.shrunk += end - start - 1
        else:
            s.analysis.withdraw(s.trail, needed)
            for i in range(end - 1, start - 1, -1):
                s.clause.push(item_of(keys[i]))
        end = start


@cfunc
@nogil
def dominator(s: State, trail: Trail, arena: Arena, start: Long, end: Long) -> Lit:
    """The true literal that can stand for those in `s.keys[start:end]`, if there is one."""
    level = s.keys.at[start] >> 32
    position: Long = 0
    for i in range(start, end):
        s.analysis.mark(trail, var_of(item_of(s.keys.at[i])), SHRINKING)
        position = max(position, trail.position(var_of(item_of(s.keys.at[i]))))
    unresolved: Long = end - start
    while unresolved > 1:
        s.analysis.passed.push(var_of(trail.lits.at[position]))
        reason = trail.reason(var_of(trail.lits.at[position]))
        for i in range(arena.size(reason)):
            var = var_of(arena.lit(reason, i))
            if trail.level_of(var) != level:
                if not is_implied(trail, arena, s.analysis, var, s.settings.minimize_depth):
                    return 0
            elif not trail.marks(var) & SHRINKING:
                s.analysis.mark(trail, var, SHRINKING)
                unresolved += 1
        unresolved -= 1
        position -= 1
        while not is_shrinking(trail, var_of(trail.lits.at[position]), level):
            position -= 1
    s.analysis.mark(trail, var_of(trail.lits.at[position]), SEEN)
    return trail.lits.at[position]


@cfunc
@inline
@nogil
@exceptval(check=False)
def is_shrinking(trail: Trail, var: Var, level: Long) -> Flag:
    return trail.marks(var) & SHRINKING != 0 and trail.level_of(var) == level
