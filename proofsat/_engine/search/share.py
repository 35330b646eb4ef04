"""Passing lemmas between the workers of a parallel run.

A lemma follows from the formula alone, whatever cube it was learnt in. It travels as 64-bit words:

    id, number of literals, glue, literals in the user's numbering...

The run numbers shared lemmas from 0. Whoever takes one logs a copy, whose last hint is `SHARED`
plus that number; merge.py puts an id in its place.
"""

import cython
from cython import cfunc, declare, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Longs
    from proofsat_checker._base.kinds import Flag, Int, IntPtr, Long, Void

    from ..state.arena import JUST_USED
    from ..state.flags import REMOVED
    from ..state.kinds import ClauseId
    from ..state.literals import var_of
    from ..state.state import State
    from .backtrack import backtrack
    from .clauses import derive_clause
    from .load import copy_open_literals


SHARED = declare(Long, 1 << 61)
MOST_SHARED_GLUE = declare(Int, 8)


@cfunc
@nogil
def export_lemmas(s: State, first_id: ClauseId, records: Longs) -> Void:
    """The units and the good learnt clauses from this id on."""
    for position in range(s.trail.fixed):
        clause_id = s.trail.unit_ids.at[var_of(s.trail.lits.at[position])]
        if clause_id >= first_id:
            export_lemma(s, records, clause_id, 0, s.trail.lits.at, position, 1)
    for i in range(s.arena.clauses.size):
        ref = s.arena.clauses.at[i]
        clause_id, glue = s.arena.id_of(ref), s.arena.glue(ref)
        is_live: Flag = s.arena.is_learnt(ref) and not s.arena.is_garbage(ref)
        if is_live and clause_id >= first_id and glue <= MOST_SHARED_GLUE:
            export_lemma(s, records, clause_id, glue, s.arena.words.at, ref, s.arena.size(ref))


@cfunc
@nogil
def export_lemma(
    s: State, records: Longs, clause_id: ClauseId, glue: Int, lits: IntPtr, start: Long, size: Long
) -> Void:
    records.push(clause_id)
    records.push(size)
    records.push(glue)
    for i in range(start, start + size):
        records.push(s.variables.exported(lits[i]))


@cfunc
@nogil
def import_lemmas(s: State, records: Longs, number: Long) -> Void:
    """`number` is the first one's. The records are whole, as merge.py has seen to."""
    start: Long = 0
    while start < records.size:
        end = start + 3 + records.at[start + 1]
        glue = records.at[start + 2]
        s.counters.imported += adopt_lemma(s, records, start + 3, end, glue, SHARED + number)
        number += 1
        start = end


@cfunc
@nogil
def adopt_lemma(s: State, lits: Longs, start: Long, end: Long, glue: Long, hint: ClauseId) -> Flag:
    """Learn a copy of a clause in the user's numbering, unless it is of no use."""
    backtrack(s, 0)
    if s.empty_id != 0 or not (take_if_usable(s, lits, start, end) and copy_open_literals(s)):
        return False
    s.proof.hint(hint)
    ref = derive_clause(s, True, max(min(glue, s.clause.size - 1), 0))
    if ref != 0:
        s.arena.set_use(ref, JUST_USED)
        s.watches.attach(s.arena, ref)
    return True


@cfunc
@nogil
def take_if_usable(s: State, records: Longs, start: Long, end: Long) -> Flag:
    """Copy to `s.given`, unless a variable is the sender's own or has been removed here."""
    s.given.size = 0
    for i in range(start, end):
        lit = s.variables.imported(records.at[i])
        if var_of(lit) == 0 or s.flags.has(var_of(lit), REMOVED):
            return False
        s.given.push(lit)
    return True
