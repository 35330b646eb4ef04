"""Hints for a lemma that follows from the trail.

A checker starts from the lemma's negation, so the variables of `s.clause` count as justified. Any
other variable is justified by its unit clause, or by its reason once the reason's other variables
are. A decision has neither, and joins the lemma. The caller clears the marks.
"""

import cython
from cython import cfunc, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Ints
    from proofsat_checker._base.kinds import Void

    from ..state.analysis import JUSTIFIED
    from ..state.arena import Arena
    from ..state.kinds import ClauseRef, Var
    from ..state.literals import negated, var_of
    from ..state.state import State
    from ..state.trail import Trail


@cfunc
@nogil
def assume_negated_clause(s: State) -> Void:
    for i in range(s.clause.size):
        s.analysis.mark(s.trail, var_of(s.clause.at[i]), JUSTIFIED)


@cfunc
@nogil
def justify_clause(s: State, ref: ClauseRef) -> Void:
    """Hint a clause that the lemma's negation, with the reasons on the trail, makes false."""
    for i in range(s.arena.size(ref)):
        justify(s, var_of(s.arena.lit(ref, i)))
    s.proof.hint(s.arena.id_of(ref))


@cfunc
@inline
@nogil
def justify(s: State, var: Var) -> Void:
    if not s.trail.marks(var) & JUSTIFIED:
        s.analysis.stack.push(var)
        justify_stack(s, s.trail, s.arena, s.analysis.stack)


@cfunc
@nogil
def justify_stack(s: State, trail: Trail, arena: Arena, stack: Ints) -> Void:
    """Walk the implication graph depth first. A negative entry is a reason whose turn has come."""
    while stack.size > 0:
        var = stack.pop()
        if var < 0:
            s.proof.hint(arena.id_of(-var))
        elif not trail.marks(var) & JUSTIFIED:
            s.analysis.mark(trail, var, JUSTIFIED)
            reason = trail.reason(var)
            if reason != 0:
                stack.push(-reason)
                for i in range(arena.size(reason)):
                    other = var_of(arena.lit(reason, i))
                    if not trail.marks(other) & JUSTIFIED:
                        stack.push(other)
            elif trail.level_of(var) == 0:
                s.proof.hint(trail.unit_ids.at[var])
            else:
                s.clause.push(negated(trail.true_lit(var)))
