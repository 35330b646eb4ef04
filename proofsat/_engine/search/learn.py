"""Learning from a conflict at the first unique implication point (Marques-Silva, Sakallah, 1996).

The conflict is resolved with reasons until one literal of the current level is left. The lemma's
hints are those reasons in trail order, after whatever justifies the literals that were dropped.
"""

import cython
from cython import cfunc, exceptval, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.kinds import Flag, Int, Long, Void

    from ..state.analysis import SEEN, Analysis
    from ..state.arena import JUST_USED, Arena
    from ..state.kinds import ClauseRef, Outcome, Var
    from ..state.literals import negated, var_of
    from ..state.state import SEARCHING, STOPPED, State
    from ..state.trail import Trail
    from .backtrack import backtrack
    from .bump import bump_variables, see_reason_side
    from .chrono import go_to_conflict_level, level_to_return_to
    from .clauses import derive_clause
    from .minimize import minimize_clause
    from .otfs import note_weak_antecedent, strengthen_antecedent
    from .retrace import hint_resolution
    from .shrink import shrink_clause
    from .tiers import glue_of_resolvent, note_use


@cfunc
@nogil
def learn_from(s: State, conflict: ClauseRef) -> Outcome:
    if s.counters.conflicts >= s.conflict_limit:
        backtrack(s, s.trail.level - 1)
        return STOPPED
    s.counters.conflicts += 1
    if s.trail.is_disordered and not go_to_conflict_level(s, conflict):
        return SEARCHING
    resolve_to_first_uip(s, s.trail, s.arena, s.analysis, conflict)
    glue = glue_of_resolvent(s)
    minimize_clause(s)
    if s.settings.shrink and s.clause.size - 1 > s.analysis.levels.size:
        shrink_clause(s)
    if s.proof.enabled:
        hint_resolution(s)
    if s.settings.bump_reasons:
        see_reason_side(s)
    bump_variables(s)
    s.analysis.clear(s.trail)
    if s.schedule.stable:
        s.phases.note_consistent(s.trail, s.trail.level_starts.at[s.trail.level - 1])
    else:
        s.schedule.fast_glue.update(glue)
        s.schedule.slow_glue.update(glue)
        s.schedule.depth.update(max(s.trail.level - s.assumptions.size, 0))
    jump = order_for_watching(s)
    backtrack(s, level_to_return_to(s, jump))
    asserted = s.clause.at[0]
    ref = derive_clause(s, True, glue)
    if ref != 0:
        s.arena.set_use(ref, JUST_USED)
        s.watches.attach(s.arena, ref)
        if s.analysis.weak_antecedent != 0 and s.settings.otfs:
            strengthen_antecedent(s, s.analysis)
        s.trail.assign_at(asserted, ref, jump)
    return SEARCHING


@cfunc
@nogil
def resolve_to_first_uip(
    s: State, trail: Trail, arena: Arena, analysis: Analysis, conflict: ClauseRef
) -> Void:
    """Leave the resolvent in `s.clause`, with its one literal of the current level first."""
    s.clause.size = 0
    s.clause.push(0)
    ref: ClauseRef = conflict
    position: Long = trail.lits.size
    unresolved: Long = 0
    analysis.antecedents.size = analysis.root_vars.size = analysis.weak_antecedent = 0
    while True:
        analysis.antecedents.push(ref)
        if arena.is_learnt(ref):
            note_use(s, ref)
        size: Long = arena.size(ref)
        for i in range(size):
            lit = arena.lit(ref, i)
            var = var_of(lit)
            if trail.marks(var) == 0:
                analysis.mark(trail, var, SEEN)
                level = trail.level_of(var)
                if level == trail.level:
                    unresolved += 1
                    arena.prefetch_id(trail.reason(var))
                elif level > 0:
                    s.clause.push(lit)
                    analysis.note_level(level, trail.position(var))
                else:
                    analysis.root_vars.push(var)
        if unresolved + s.clause.size == size and unresolved > 1 and ref != conflict:
            note_weak_antecedent(trail, arena, analysis, var_of(trail.lits.at[position]))
        position -= 1
        while not is_unresolved(trail, var_of(trail.lits.at[position])):
            position -= 1
        unresolved -= 1
        if unresolved == 0:
            break
        ref = trail.reason(var_of(trail.lits.at[position]))
    s.clause.at[0] = negated(trail.lits.at[position])


@cfunc
@inline
@nogil
@exceptval(check=False)
def is_unresolved(trail: Trail, var: Var) -> Flag:
    return trail.marks(var) != 0 and trail.level_of(var) == trail.level


@cfunc
@nogil
@exceptval(check=False)
def order_for_watching(s: State) -> Int:
    """Put a literal of the second highest level second, and return that level."""
    lits = s.clause.at
    highest: Int = 0
    for i in range(1, s.clause.size):
        level = s.trail.level_of(var_of(lits[i]))
        if level > highest:
            highest = level
            lits[1], lits[i] = lits[i], lits[1]
    return highest
