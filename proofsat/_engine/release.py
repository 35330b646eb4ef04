"""Giving up variables that are fixed and will not be named again, so that memory stays flat.

Once no clause holds such a variable, its unit clause is deleted and its number is used again.
"""

import cython
from cython import cfunc, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Ints
    from proofsat_checker._base.kinds import Void

    from .collect import tidy
    from .decide import withdraw
    from .literals import negated, var_of
    from .state import State


@cfunc
@nogil
def release_variables(s: State, lits: Ints) -> Void:
    """At the propagated root: release the variables of these true literals."""
    tidy(s)
    for i in range(lits.size):
        var = var_of(lits.at[i])
        if s.trail.value(lits.at[i]) > 0:
            s.proof.delete(s.trail.unit_ids.at[var], lits.at, i, 1)
            s.trail.values.at[lits.at[i]] = 0
            s.trail.values.at[negated(lits.at[i])] = 0
            s.phases.reset(var)
            withdraw(s, var)
            s.variables.release(var)
    s.variables.forget_released()
    s.trail.close_gaps()
    s.schedule.tidy_fixed = s.trail.fixed
