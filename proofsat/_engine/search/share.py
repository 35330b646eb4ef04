"""Passing lemmas between the workers of a parallel run.

A lemma follows from the formula alone, whatever cube it was learnt in. It leaves as 64-bit words:

    id, number of literals, glue, literals in the user's numbering...

Whoever takes one logs a copy, whose last hint stands for the original. If the coordinator checks
the steps, that is `SHARED` plus the lemma's number in the run, for which `merging` puts an id.
"""

import cython
from cython import cfunc, declare, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Ints, Longs
    from proofsat_checker._base.kinds import Flag, Int, IntPtr, Long, Void
    from proofsat_checker._base.sort import item_of, ranked, sort

    from ..state.arena import JUST_USED
    from ..state.flags import IN_COMMON, REMOVED, TO_ELIMINATE
    from ..state.kinds import ClauseId, ClauseRef
    from ..state.literals import var_of
    from ..state.state import State
    from .backtrack import backtrack
    from .clauses import derive_clause
    from .load import copy_open_literals


SHARED = declare(Long, 1 << 61)


@cfunc
@nogil
def export_formula(s: State, records: Longs) -> Void:
    """At the tidied root: the units, and the clauses that were not learnt."""
    export_units(s, 0, s.variables.largest, records)
    for i in range(s.arena.clauses.size):
        if s.arena.is_irredundant(s.arena.clauses.at[i]):
            export_clause(s, records, s.arena.clauses.at[i])


@cfunc
@nogil
def export_lemmas(s: State, first_id: ClauseId, last_var: Long, room: Long, records: Longs) -> Void:
    """From this id on and without later variables: the units, and the best lemmas that fit."""
    export_units(s, first_id, last_var, records)
    s.keys.size = 0
    for i in range(s.arena.clauses.size):
        ref = s.arena.clauses.at[i]
        is_new: Flag = s.arena.id_of(ref) >= first_id and not s.arena.is_garbage(ref)
        if is_new and s.arena.is_learnt(ref) and largest_variable(s, ref) <= last_var:
            s.keys.push(ranked(min(4 * s.arena.glue(ref) + s.arena.size(ref), 0xFFFF), ref))
    sort(s.keys)
    for i in range(s.keys.size):
        room -= s.arena.size(item_of(s.keys.at[i]))
        if room < 0:
            break
        export_clause(s, records, item_of(s.keys.at[i]))


@cfunc
@inline
@nogil
def largest_variable(s: State, ref: ClauseRef) -> Long:
    largest: Long = 0
    for i in range(s.arena.size(ref)):
        largest = max(largest, s.variables.external.at[var_of(s.arena.lit(ref, i))])
    return largest


@cfunc
@nogil
def export_units(s: State, first_id: ClauseId, last_var: Long, records: Longs) -> Void:
    for position in range(s.trail.fixed):
        var = var_of(s.trail.lits.at[position])
        if s.trail.unit_ids.at[var] >= first_id and s.variables.external.at[var] <= last_var:
            export_record(s, records, s.trail.unit_ids.at[var], 0, s.trail.lits.at, position, 1)


@cfunc
@nogil
def export_clause(s: State, records: Longs, ref: ClauseRef) -> Void:
    clause_id, glue = s.arena.id_of(ref), s.arena.glue(ref)
    export_record(s, records, clause_id, glue, s.arena.words.at, ref, s.arena.size(ref))


@cfunc
@nogil
def export_record(
    s: State, records: Longs, clause_id: ClauseId, glue: Int, lits: IntPtr, start: Long, size: Long
) -> Void:
    records.push(clause_id)
    records.push(size)
    records.push(glue)
    for i in range(start, start + size):
        records.push(s.variables.exported(lits[i]))


@cfunc
@nogil
def import_lemmas(s: State, clauses: Ints, glues: Ints, hint: ClauseId) -> Void:
    """A hint below `SHARED` is an id in this engine's own proof, which needs it only once."""
    start: Long = 0
    for i in range(glues.size):
        end: Long = start
        while end < clauses.size and clauses.at[end] != 0:
            end += 1
        s.counters.imported += adopt_lemma(s, clauses, start, end, glues.at[i], hint + i)
        if hint < SHARED:
            s.given.size = 0
            s.proof.delete_exported(hint + i, s.given)
        start = end + 1


@cfunc
@nogil
def keep_in_common(s: State, variables: Ints) -> Void:
    """Eliminate only what the leading engine has, so that each can use the other's lemmas."""
    for var in range(1, s.variables.count + 1):
        s.flags.drop(var, IN_COMMON)
        s.flags.put(var, TO_ELIMINATE)
    for i in range(variables.size):
        s.flags.put(var_of(s.variables.imported(variables.at[i])), IN_COMMON)


@cfunc
@nogil
def adopt_lemma(s: State, lits: Ints, start: Long, end: Long, glue: Long, hint: ClauseId) -> Flag:
    """Learn a copy of a clause in the user's numbering, unless it is of no use."""
    backtrack(s, 0)
    if s.empty_id != 0 or not (take_if_usable(s, lits, start, end) and copy_open_literals(s)):
        return False
    s.proof.hint(hint)
    ref = derive_clause(s, True, max(min(glue, s.clause.size - 1), 0))
    if ref != 0:
        s.arena.set_use(ref, JUST_USED if glue <= 2 else 0)  # the others must earn their place
        s.arena.set_vivified(ref, True)  # which its finder does
        s.watches.attach(s.arena, ref)
    return True


@cfunc
@nogil
def take_if_usable(s: State, lits: Ints, start: Long, end: Long) -> Flag:
    """Copy to `s.given`, unless a variable is the sender's own or has been removed here."""
    s.given.size = 0
    for i in range(start, end):
        lit = s.variables.imported(lits.at[i])
        if var_of(lit) == 0 or s.flags.has(var_of(lit), REMOVED):
            return False
        s.given.push(lit)
    return True
