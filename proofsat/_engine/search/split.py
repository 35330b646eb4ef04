"""Choosing the variable to split a cube on, by looking ahead (Heule et al., 2011).

The candidates are the variables that were most active in the search so far. Each value of each is
propagated, and the best one shortens the open clauses most on both sides.
"""

import cython
from cython import cfunc, declare, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Floats
    from proofsat_checker._base.kinds import Int, Long, Void
    from proofsat_checker._base.sort import item_of, ranked, sort

    from ..state.kinds import Lit, Var
    from ..state.literals import negated, positive, var_of
    from ..state.state import State
    from .backtrack import unassign_above
    from .clauses import is_satisfied
    from .lucky import holds_up


LOOKAHEAD_CANDIDATES = declare(Int, 10)


@cfunc
@nogil
def choose_split(s: State, weights: Floats) -> Var:
    """The assumptions are propagated, without a conflict, and some variable is still active."""
    weigh_literals(s, weights)
    s.keys.size = 0
    for var in range(1, s.variables.count + 1):
        if s.is_active(var):
            activity = 1e6 * s.heap.scores.at[var] / s.heap.increment
            if not (s.settings.stable or s.schedule.by_score):  # then the scores are stale
                activity = s.queue.stamps.at[var]
            s.keys.push(ranked(cython.cast(Long, min(activity, 2e9)), var))
    sort(s.keys)
    best: Var = item_of(s.keys.at[s.keys.size - 1])
    best_score: float = 0.0
    for i in range(max(s.keys.size - LOOKAHEAD_CANDIDATES, 0), s.keys.size):
        lit = positive(item_of(s.keys.at[i]))
        score = look_ahead(s, weights, lit) * look_ahead(s, weights, negated(lit))
        if score > best_score:
            best, best_score = var_of(lit), score
    return best


@cfunc
@nogil
def weigh_literals(s: State, weights: Floats) -> Void:
    weights.size = 0
    weights.resize(s.trail.values.size, 0.0)
    for i in range(s.arena.clauses.size):
        ref = s.arena.clauses.at[i]
        if s.arena.is_irredundant(ref) and not is_satisfied(s, ref):
            weight: float = 25.0
            for k in range(s.arena.size(ref)):
                weight /= 5.0 if s.trail.value(s.arena.lit(ref, k)) == 0 else 1.0
            for k in range(s.arena.size(ref)):
                shortening = negated(s.arena.lit(ref, k))
                weights.at[shortening] += weight


@cfunc
@nogil
def look_ahead(s: State, weights: Floats, lit: Lit) -> float:
    """The weight of all that the literal implies; 0 if it fails, which a search soon finds out."""
    start = s.trail.lits.size
    total: float = 0.0
    if holds_up(s, lit):
        for position in range(start, s.trail.lits.size):
            total += weights.at[s.trail.lits.at[position]] + 0.01
        unassign_above(s, s.trail.level - 1)
    return total
