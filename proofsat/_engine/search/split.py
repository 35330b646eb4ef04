"""Choosing the variable to split a cube on, by looking ahead (Heule et al., 2011).

The candidates are the variables that were most active in the search so far. Each value of each is
propagated, and the best one shortens the open clauses most on both sides.

Where learning finds no structure, the *shape* of the clauses tells more than activity. Then the
weights are refined by each other, as in lookahead solvers, and the heaviest are the candidates.
"""

import cython
from cython import cfunc, declare, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Floats
    from proofsat_checker._base.kinds import Flag, Int, Long, Void
    from proofsat_checker._base.sort import item_of, ranked, sort

    from ..state.kinds import Lit, Var
    from ..state.literals import negated, positive, var_of
    from ..state.state import State
    from .backtrack import unassign_above
    from .clauses import is_satisfied
    from .lucky import holds_up


LOOKAHEAD_CANDIDATES = declare(Int, 10)
WEIGHING_ROUNDS = declare(Int, 3)


@cfunc
@nogil
def choose_split(s: State, weights: Floats, factors: Floats, by_shape: Flag) -> Var:
    """The assumptions are propagated, without a conflict, and some variable is still active."""
    weights.resize(s.trail.values.size, 1.0)
    factors.resize(s.trail.values.size, 0.0)
    for _ in range(WEIGHING_ROUNDS if by_shape else 1):
        scale_weights(s, weights, factors)
        weigh_literals(s, weights, factors)
    rank_candidates(s, weights, by_shape)
    best: Var = item_of(s.keys.at[s.keys.size - 1])
    best_score: float = 0.0
    for i in range(max(s.keys.size - LOOKAHEAD_CANDIDATES * (1 + by_shape), 0), s.keys.size):
        lit = positive(item_of(s.keys.at[i]))
        score = look_ahead(s, weights, lit) * look_ahead(s, weights, negated(lit))
        if score > best_score:
            best, best_score = var_of(lit), score
    return best


@cfunc
@nogil
def rank_candidates(s: State, weights: Floats, by_shape: Flag) -> Void:
    s.keys.size = 0
    for var in range(1, s.variables.count + 1):
        if s.is_active(var):
            merit = 1e6 * s.heap.scores.at[var] / s.heap.increment
            if by_shape:
                merit = 1e3 * weights.at[positive(var)] * weights.at[negated(positive(var))]
            elif not (s.settings.stable or s.schedule.by_score):  # then the scores are stale
                merit = s.queue.stamps.at[var]
            s.keys.push(ranked(cython.cast(Long, min(merit, 2e9)), var))
    sort(s.keys)


@cfunc
@nogil
def scale_weights(s: State, weights: Floats, factors: Floats) -> Void:
    """An open literal of mean weight makes its clause count a fifth as much."""
    total: float = 1e-9
    count: Long = 0
    for var in range(1, s.variables.count + 1):
        if s.is_active(var):
            total += weights.at[positive(var)] + weights.at[negated(positive(var))]
            count += 2
    for lit in range(weights.size):
        factors.at[lit] = min(max(weights.at[lit] * count / total, 0.05), 20.0) / 5.0
        weights.at[lit] = 0.0


@cfunc
@nogil
def weigh_literals(s: State, weights: Floats, factors: Floats) -> Void:
    """A literal weighs what is left of the clauses that it shortens."""
    for i in range(s.arena.clauses.size):
        ref = s.arena.clauses.at[i]
        if s.arena.is_irredundant(ref) and not is_satisfied(s, ref):
            weight: float = 5.0
            for k in range(s.arena.size(ref)):
                if s.trail.value(s.arena.lit(ref, k)) == 0:
                    weight = min(weight * factors.at[s.arena.lit(ref, k)], 1e6)
            for k in range(s.arena.size(ref)):
                lit = s.arena.lit(ref, k)
                shortening = negated(lit)
                weights.at[shortening] += weight / factors.at[lit]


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
