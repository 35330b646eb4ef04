"""Going on from the last model when the only new clause forbids it, as in a listing of models.

Such a clause is false, so it is treated as a learnt one is: the search undoes just enough levels to
watch it, and keeps the rest of the trail. First it loses each literal that the others imply, by a
lemma that replaces it. What is left often subsumes the clauses that forbade the last few models,
which are then deleted, so a long listing leaves few clauses to propagate.
"""

import cython
from cython import cfunc, exceptval, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Ints
    from proofsat_checker._base.kinds import Flag, Int, Long, Void

    from ..state.kinds import ClauseId, ClauseRef, Lit
    from ..state.literals import negated, var_of
    from ..state.state import State
    from .backtrack import backtrack
    from .chrono import put_highest_first
    from .clauses import mark_clause, remove_clause, store_clause
    from .decide import is_complete
    from .justify import assume_negated_clause, justify


@cfunc
@nogil
@exceptval(check=False)
def should_block(s: State, assumptions: Ints) -> Flag:
    if not (s.inbox.holds_one() and has_model_of(s, assumptions)):
        return False
    for i in range(s.inbox.lits.size - 1):
        if s.trail.value(s.variables.imported(s.inbox.lits.at[i])) >= 0:
            return False
    return True


@cfunc
@nogil
@exceptval(check=False)
def has_model_of(s: State, assumptions: Ints) -> Flag:
    """Whether the trail is in order, and a model that was found under these same assumptions."""
    if s.empty_id != 0 or s.failed.size > 0 or s.false_clause != 0 or s.trail.is_disordered:
        return False
    if not assumptions.size == s.assumptions.size <= s.trail.level:
        return False
    for i in range(assumptions.size):
        if assumptions.at[i] != s.assumptions.at[i]:
            return False
    return s.trail.level > 0 and s.trail.propagated == s.trail.lits.size and is_complete(s)


@cfunc
@nogil
def block_model(s: State) -> Void:
    clause_id = s.inbox.take(s.variables, s.given)
    s.inbox.clear()
    s.counters.ticks += 1 + s.given.size
    copy_unimplied_literals(s)
    if s.clause.size < s.given.size or s.clause.size == 0:
        clause_id = replace_given(s, clause_id)
    if s.clause.size < 2:
        backtrack(s, 0)
        store_clause(s, clause_id, False, 0)
    else:
        watch_false_clause(s, store_clause(s, clause_id, False, 0))


@cfunc
@nogil
def copy_unimplied_literals(s: State) -> Void:
    """From `s.given` to `s.clause`, without repeats."""
    marks = s.lit_marks.at
    s.clause.size = 0
    for i in range(s.given.size):
        marks[s.given.at[i]] = 1
    for i in range(s.given.size):
        lit = s.given.at[i]
        if marks[lit] == 1 and not follows_from_marked(s, lit):
            s.clause.push(lit)
        marks[lit] = 2
    for i in range(s.given.size):
        marks[s.given.at[i]] = 0


@cfunc
@nogil
@exceptval(check=False)
def follows_from_marked(s: State, lit: Lit) -> Flag:
    """Whether the literal is false once the marked ones before it on the trail are."""
    reason = s.trail.reason(var_of(lit))
    if reason == 0:
        return s.trail.level_of(var_of(lit)) == 0
    for i in range(s.arena.size(reason)):
        other = s.arena.lit(reason, i)
        is_fixed: Flag = s.trail.level_of(var_of(other)) == 0
        if not (s.lit_marks.at[other] or other == negated(lit) or is_fixed):
            return False
    return True


@cfunc
@nogil
def replace_given(s: State, given_id: ClauseId) -> ClauseId:
    """Log `s.clause` as a lemma, and delete `s.given`."""
    if s.proof.enabled:
        assume_negated_clause(s)
        for i in range(s.given.size):
            justify(s, var_of(s.given.at[i]))
        s.analysis.clear(s.trail)
        s.proof.hint(given_id)
    clause_id = s.proof.add(s.clause)
    if s.clause.size > 0:
        s.proof.delete(given_id, s.given.at, 0, s.given.size)
    return clause_id


@cfunc
@nogil
def watch_false_clause(s: State, ref: ClauseRef) -> Void:
    put_highest_first(s, ref)
    s.watches.attach(s.arena, ref)
    highest = s.trail.level_of(var_of(s.arena.lit(ref, 0)))
    second = s.trail.level_of(var_of(s.arena.lit(ref, 1)))
    level: Int = min(second, highest - 1)
    remove_subsumed_reasons(s, ref, level)
    backtrack(s, level)
    if second < highest:
        s.trail.assign(s.arena.lit(ref, 0), ref)


@cfunc
@nogil
def remove_subsumed_reasons(s: State, ref: ClauseRef, level: Int) -> Void:
    """Among those of the literals above this level, which must be undone next."""
    size: Long = s.arena.size(ref)
    mark_clause(s, ref, 1)
    for position in range(s.trail.level_starts.at[level], s.trail.lits.size):
        reason = s.trail.reason(var_of(s.trail.lits.at[position]))
        if reason != 0 and s.arena.size(reason) > size:
            shared: Long = 0
            for i in range(s.arena.size(reason)):
                shared += s.lit_marks.at[s.arena.lit(reason, i)]
            if shared == size:
                s.watches.detach(s.arena, reason)
                remove_clause(s, reason)
    mark_clause(s, ref, 0)
