"""Raising the variables of a conflict in the decision order that is in use."""

import cython
from cython import cfunc, nogil

if not cython.compiled:
    from proofsat_checker._base.kinds import Long, Void
    from proofsat_checker._base.sort import item_of, ranked, sort

    from ..state.analysis import SEEN
    from ..state.literals import var_of
    from ..state.state import State


@cfunc
@nogil
def bump_variables(s: State) -> Void:
    """Bump every variable that the analysis has seen. They are all assigned."""
    s.keys.size = 0
    for i in range(s.analysis.marked.size):
        var = s.analysis.marked.at[i]
        if s.trail.marks(var) & SEEN and s.trail.level_of(var) > 0:
            if s.schedule.by_score:
                s.heap.bump(var)
            else:
                s.keys.push(ranked(s.queue.stamps.at[var], var))
    if s.schedule.by_score:
        s.heap.decay()
    sort(s.keys)  # so that they keep their order among themselves
    for i in range(s.keys.size):
        var = item_of(s.keys.at[i])
        s.queue.remove(var)
        s.queue.append(var)


@cfunc
@nogil
def see_reason_side(s: State) -> Void:
    """Also bump what implied the learnt clause's literals (Liang et al., 2017), unless too much."""
    s.analysis.stack.size = 0
    limit: Long = 10 * s.clause.size + 4 * s.analysis.antecedents.size
    for i in range(1, s.clause.size):
        reason = s.trail.reason(var_of(s.clause.at[i]))
        for k in range(s.arena.size(reason) if reason != 0 else 0):
            var = var_of(s.arena.lit(reason, k))
            if not s.trail.marks(var) & SEEN:
                s.analysis.stack.push(var)
        if s.analysis.stack.size > limit:
            s.analysis.stack.size = 0
            break
    s.counters.reason_bumps += s.analysis.stack.size
    while s.analysis.stack.size > 0:
        s.analysis.mark(s.trail, s.analysis.stack.pop(), SEEN)
