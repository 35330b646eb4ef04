"""Bringing back removed variables that the user names again (Fazekas, Biere and Scholl, 2019).

In an incremental run their clauses were never deleted from the proof, so they return under their
old ids. Those clauses may hold variables that were removed later, which then return too.
"""

import cython
from cython import cfunc, nogil

if not cython.compiled:
    from proofsat_checker._base.kinds import BytePtr, Long, Void

    from ..state.extension import Extension
    from ..state.flags import REMOVED, TO_RESTORE
    from ..state.kinds import Var
    from ..state.literals import negated, var_of
    from ..state.state import State
    from .decide import enlist


@cfunc
@nogil
def want_back(s: State, var: Var) -> Void:
    """`restore_wanted` must follow before the variable is used."""
    if s.flags.has(var, REMOVED):
        s.flags.drop(var, REMOVED)
        s.flags.put(var, TO_RESTORE)
        s.restoring.push(var)
        s.counters.restored += 1
        enlist(s, var)


@cfunc
@nogil
def want_back_those_beside(s: State, marked_lits: BytePtr) -> Void:
    """Every removed variable with a clause that holds a marked literal or its negation."""
    for clause in range(s.extension.ids.size):
        for i in range(s.extension.ends.at[clause], s.extension.ends.at[clause + 1]):
            lit = s.extension.lits.at[i]
            if marked_lits[lit] or marked_lits[negated(lit)]:
                want_back(s, var_of(s.extension.witness(clause)))


@cfunc
@nogil
def restore_wanted(s: State) -> Void:
    """Move their clauses from the extension to the inbox."""
    if s.restoring.size > 0:
        sift_extension(s, s.extension)
        while s.restoring.size > 0:
            s.flags.drop(s.restoring.pop(), TO_RESTORE)


@cfunc
@nogil
def sift_extension(s: State, extension: Extension) -> Void:
    lits = extension.lits.at
    ends = extension.ends.at
    kept: Long = 0
    start: Long = 0
    for clause in range(extension.ids.size):
        end: Long = ends[clause + 1]
        if s.flags.has(var_of(lits[start]), TO_RESTORE):
            for i in range(start, end):
                want_back(s, var_of(lits[i]))
                s.inbox.lits.push(s.variables.exported(lits[i]))
            s.inbox.lits.push(0)
            s.inbox.ids.push(extension.ids.at[clause])
        else:
            for i in range(end - start):
                lits[ends[kept] + i] = lits[start + i]
            extension.ids.at[kept] = extension.ids.at[clause]
            ends[kept + 1] = ends[kept] + end - start
            kept += 1
        start = end
    extension.ids.size = kept
    extension.ends.size = kept + 1
    extension.lits.size = ends[kept]
