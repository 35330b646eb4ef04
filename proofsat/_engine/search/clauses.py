"""Adding, shortening and removing clauses, each with its proof step.

A function that derives a clause takes its literals from `s.clause` and its hints from `s.proof`.
"""

import cython
from cython import cfunc, exceptval, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Ints
    from proofsat_checker._base.kinds import Flag, Int, IntPtr, Long, Void

    from ..state.flags import TO_ELIMINATE, TO_SUBSUME
    from ..state.kinds import ClauseId, ClauseRef, Lit
    from ..state.literals import sign_of, var_of
    from ..state.state import State


@cfunc
@nogil
def store_clause(s: State, clause_id: ClauseId, learnt: Flag, glue: Int) -> ClauseRef:
    """Keep `s.clause`, which the proof already has, without watching it.

    An empty clause or an unassigned unit gets no reference, and needs the trail at the root.
    """
    if s.clause.size == 0:
        s.empty_id = clause_id
        return 0
    if s.clause.size == 1:
        s.trail.fix(s.clause.at[0], clause_id)
        return 0
    ref = s.arena.add(s.clause, clause_id, learnt, glue)
    if not learnt:
        s.flags.put_on_clause(s.arena, ref, TO_SUBSUME)
    return ref


@cfunc
@nogil
def derive_clause(s: State, learnt: Flag, glue: Int) -> ClauseRef:
    return store_clause(s, s.proof.add(s.clause), learnt, glue)


@cfunc
@nogil
def remove_clause(s: State, ref: ClauseRef) -> Void:
    """Its watches must go before the next propagation."""
    log_deletion(s, ref)
    s.arena.set_garbage(ref)


@cfunc
@inline
@nogil
def log_deletion(s: State, ref: ClauseRef) -> Void:
    s.proof.delete(s.arena.id_of(ref), s.arena.words.at, ref, s.arena.size(ref))
    if not s.arena.is_learnt(ref):
        s.flags.put_on_clause(s.arena, ref, TO_ELIMINATE)


@cfunc
@nogil
def shorten_clause(s: State, ref: ClauseRef) -> Void:
    """Replace an unwatched clause by `s.clause`, which is no longer."""
    if s.clause.size < 2:
        derive_clause(s, False, 0)
        if s.empty_id == 0:
            remove_clause(s, ref)
    else:
        clause_id = s.proof.add(s.clause)
        log_deletion(s, ref)
        s.arena.rewrite(ref, s.clause, clause_id)
        s.flags.put_on_clause(s.arena, ref, TO_SUBSUME)
        s.arena.lower_glue(ref, s.clause.size - 1)


@cfunc
@inline
@nogil
def hint_unit(s: State, lit: Lit) -> Void:
    """Hint the unit clause that fixed the variable of `lit`."""
    s.proof.hint(s.trail.unit_ids.at[var_of(lit)])


@cfunc
@nogil
def tidy_clause(s: State, ref: ClauseRef) -> Void:
    """At the root: remove an unwatched clause if it is satisfied, else drop its false literals."""
    size = s.arena.size(ref)
    assigned: Flag = False
    for i in range(size):
        assigned |= s.trail.value(s.arena.lit(ref, i)) != 0
    if assigned and is_satisfied(s, ref):
        remove_clause(s, ref)
    elif assigned:
        s.clause.size = 0
        for i in range(size):
            lit = s.arena.lit(ref, i)
            if s.trail.value(lit) < 0:
                hint_unit(s, lit)
            else:
                s.clause.push(lit)
        s.proof.hint(s.arena.id_of(ref))
        shorten_clause(s, ref)


@cfunc
@nogil
def set_aside(
    s: State, witness: Lit, lits: IntPtr, start: Long, size: Long, clause_id: ClauseId
) -> Void:
    """Keep a clause of a removed variable. The proof keeps it too, if it may have to return.

    If not, a clause with a negative witness is not needed: the variable starts out false.
    """
    if sign_of(witness) > 0 or not s.settings.one_shot:
        s.extension.push(witness, lits, start, size)
    if s.settings.one_shot:
        s.proof.delete(clause_id, lits, start, size)
    else:
        s.extension.ids.push(clause_id)


@cfunc
@nogil
@exceptval(check=False)
def inherit_standing(s: State, heir: ClauseRef, subsumed: ClauseRef) -> Void:
    """A clause that makes another unnecessary must stay at least as long as that would have."""
    if not s.arena.is_learnt(subsumed):
        s.arena.set_irredundant(heir)
    s.arena.lower_glue(heir, s.arena.glue(subsumed))
    s.arena.set_use(heir, max(s.arena.use(heir), s.arena.use(subsumed)))


@cfunc
@nogil
def set_pair(clause: Ints, first: Lit, second: Lit) -> Void:
    clause.size = 0
    clause.push(first)
    if second != first:
        clause.push(second)


@cfunc
@inline
@nogil
@exceptval(check=False)
def mark_clause(s: State, ref: ClauseRef, mark: Int) -> Void:
    for i in range(s.arena.size(ref)):
        s.lit_marks.at[s.arena.lit(ref, i)] = mark


@cfunc
@inline
@nogil
@exceptval(check=False)
def is_satisfied(s: State, ref: ClauseRef) -> Flag:
    satisfied: Flag = False
    for i in range(s.arena.size(ref)):
        satisfied |= s.trail.value(s.arena.lit(ref, i)) > 0
    return satisfied
