"""On-the-fly strengthening (Han and Somenzi, 2009; Hamadi, Jabbour and Saïs, 2009).

If a resolvent of conflict analysis is one of its reasons less the pivot, it replaces that reason.
Its hints are the clauses resolved so far. This is done after the jump back, when two of its
literals are unassigned and can be watched.
"""

import cython
from cython import cfunc, exceptval, nogil

if not cython.compiled:
    from proofsat_checker._base.kinds import Flag, Void

    from ..state.analysis import Analysis
    from ..state.arena import Arena
    from ..state.kinds import Var
    from ..state.literals import var_of
    from ..state.state import State
    from ..state.trail import Trail
    from .clauses import shorten_clause


@cfunc
@nogil
def strengthen_antecedent(s: State, analysis: Analysis) -> Void:
    """The analysis has been cleared, but its lists are still there."""
    ref = analysis.antecedents.at[analysis.weak_antecedent]
    s.counters.strengthened_on_the_fly += 1
    for i in range(analysis.root_vars.size):
        s.proof.hint(s.trail.unit_ids.at[analysis.root_vars.at[i]])
    for i in range(analysis.weak_antecedent, -1, -1):
        s.proof.hint(s.arena.id_of(analysis.antecedents.at[i]))
    s.clause.size = 0
    for turn in range(2):
        for i in range(s.arena.size(ref)):
            lit = s.arena.lit(ref, i)
            is_false: Flag = s.trail.value(lit) < 0
            if is_false == turn and var_of(lit) != analysis.weak_pivot:
                s.clause.push(lit)
    s.watches.detach(s.arena, ref)
    shorten_clause(s, ref)
    s.watches.attach(s.arena, ref)


@cfunc
@nogil
@exceptval(check=False)
def note_weak_antecedent(trail: Trail, arena: Arena, analysis: Analysis, pivot: Var) -> Void:
    """The resolvent is one literal shorter than the last antecedent. That may be a fixed one."""
    ref = analysis.antecedents.at[analysis.antecedents.size - 1]
    has_fixed: Flag = False
    for i in range(arena.size(ref)):
        has_fixed |= trail.level_of(var_of(arena.lit(ref, i))) == 0
    if not has_fixed:
        analysis.weak_antecedent = analysis.antecedents.size - 1
        analysis.weak_pivot = pivot
