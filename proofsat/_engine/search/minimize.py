"""Recursive minimisation of the learnt clause (Sörensson and Biere, 2009).

A literal can go if the negations of the others imply its own. The reasons that show this become
hints; see retrace.py.
"""

import cython
from cython import cfunc, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.kinds import Flag, Int, Long, Void

    from ..state.analysis import JUSTIFIED, KEPT, POISON, REMOVABLE, Analysis
    from ..state.arena import Arena
    from ..state.kinds import Var
    from ..state.literals import var_of
    from ..state.state import State
    from ..state.trail import Trail


@cfunc
@nogil
def minimize_clause(s: State) -> Void:
    """Shorten `s.clause`, whose first literal is the asserting one."""
    lits = s.clause.at
    for i in range(1, s.clause.size):
        s.analysis.mark(s.trail, var_of(lits[i]), KEPT)
    kept: Long = 1
    for i in range(1, s.clause.size):
        var = var_of(lits[i])
        alone: Flag = s.analysis.level_sizes.at[s.trail.level_of(var)] == 1
        needed = s.analysis.passed.size
        if alone or not has_implied_reason(
            s.trail, s.arena, s.analysis, var, s.settings.minimize_depth
        ):
            s.analysis.withdraw(s.trail, needed)
            lits[kept] = lits[i]
            kept += 1
    s.counters.minimized += s.clause.size - kept
    s.clause.size = kept


@cfunc
@nogil
def has_implied_reason(
    trail: Trail, arena: Arena, analysis: Analysis, var: Var, depth: Int
) -> Flag:
    """Whether every other variable in the reason of `var` is in the clause or implied by it."""
    reason = trail.reason(var)
    level = trail.level_of(var)
    if reason == 0 or depth == 0:
        return False
    # An implied literal rests on an earlier one of its own level, which the clause must supply.
    if (
        analysis.level_sizes.at[level] == 0
        or trail.position(var) <= analysis.level_firsts.at[level]
    ):
        return False
    for i in range(arena.size(reason)):
        other = var_of(arena.lit(reason, i))
        if other != var and not is_implied(trail, arena, analysis, other, depth - 1):
            return False
    analysis.passed.push(var)
    return True


@cfunc
@inline
@nogil
def is_implied(trail: Trail, arena: Arena, analysis: Analysis, var: Var, depth: Int) -> Flag:
    marks = trail.marks(var)
    if marks & (KEPT | JUSTIFIED):
        return True
    if marks & REMOVABLE or trail.level_of(var) == 0:
        analysis.passed.push(-var)
        return True
    if marks & POISON or analysis.level_sizes.at[trail.level_of(var)] == 0:
        return False
    implied = has_implied_reason(trail, arena, analysis, var, depth)
    analysis.mark(trail, var, REMOVABLE | JUSTIFIED if implied else POISON)
    return implied
