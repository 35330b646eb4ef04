"""Raising the variables of a conflict in the decision order of the current mode."""

import cython
from cython import cfunc, nogil

if not cython.compiled:
    from proofsat_checker._base.kinds import Void
    from proofsat_checker._base.sort import sort

    from .analysis import SEEN
    from .literals import item_of, ranked
    from .state import State


@cfunc
@nogil
def bump_variables(s: State) -> Void:
    """Bump every variable that the analysis has seen. They are all assigned."""
    s.keys.size = 0
    for i in range(s.analysis.marked.size):
        var = s.analysis.marked.at[i]
        if s.trail.marks(var) & SEEN and s.trail.level_of(var) > 0:
            if s.schedule.stable:
                s.heap.bump(var)
            else:
                s.keys.push(ranked(s.queue.stamps.at[var], var))
    if s.schedule.stable:
        s.heap.decay()
    sort(s.keys)  # so that they keep their order among themselves
    for i in range(s.keys.size):
        var = item_of(s.keys.at[i])
        s.queue.remove(var)
        s.queue.append(var)
