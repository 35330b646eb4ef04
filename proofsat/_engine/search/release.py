"""Giving up variables that are fixed and will not be named again, so that memory stays flat.

Once no clause holds such a variable, its unit clause is deleted and its number is used again.
"""

import cython
from cython import cfunc, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Ints
    from proofsat_checker._base.kinds import Void

    from ..state.flags import FROZEN
    from ..state.literals import negated, var_of
    from ..state.state import State
    from .collect import settle
    from .decide import withdraw
    from .load import load_clauses
    from .restore import restore_wanted, want_back_those_beside


@cfunc
@nogil
def release_variables(s: State, lits: Ints) -> Void:
    """Release the variables of these unit clauses, unless the host stops that."""
    for i in range(lits.size):
        s.lit_marks.at[lits.at[i]] = 1
    want_back_those_beside(s, s.lit_marks.at)
    for i in range(lits.size):
        s.lit_marks.at[lits.at[i]] = 0
    restore_wanted(s)
    if load_clauses(s) and settle(s):
        forget_fixed(s, lits)


@cfunc
@nogil
def forget_fixed(s: State, lits: Ints) -> Void:
    for i in range(lits.size):
        var = var_of(lits.at[i])
        if s.trail.value(lits.at[i]) > 0:
            s.proof.delete(s.trail.unit_ids.at[var], lits.at, i, 1)
            s.trail.values.at[lits.at[i]] = 0
            s.trail.values.at[negated(lits.at[i])] = 0
            s.phases.reset(var)
            s.flags.drop(var, FROZEN)
            withdraw(s, var)
            s.variables.release(var)
    s.variables.forget_released()
    s.trail.close_gaps()
    s.schedule.tidy_fixed = s.trail.fixed
