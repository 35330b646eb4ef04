"""Chvátal-Gomory cuts: the total, divided and rounded so that given fractional values break it.

The weight of each literal is rounded up, or first weakened to a multiple of the divisor, whichever
loses less at those values. From one row this gives cover cuts.
"""

import cython
from cython import cfunc, exceptval, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Floats
    from proofsat_checker._base.kinds import Flag, Long

    from .._engine.state.kinds import Lit
    from .._engine.state.literals import sign_of, var_of
    from .derive import simplify
    from .state import CuttingState


@cfunc
@nogil
@exceptval(-1, check=False)
def cut(s: CuttingState, values: Floats, given_divisor: Long) -> Flag:
    """Whether the total has become a cut. Without a divisor, weights of its own are tried."""
    best: Long = given_divisor
    best_depth, tries = depth(s, values, best) if best else 0.0, 0 if best else 8
    for i in range(s.total.variables.size):
        weight = s.total.weights.at[s.total.lit(i)]
        if tries and weight > 1 and 1e-6 < value_of(values, s.total.lit(i)) < 1 - 1e-6:
            tries -= 1
            found = depth(s, values, weight)
            if found > best_depth:
                best, best_depth = weight, found
    if best_depth < 1e-9:
        return False
    for i in range(s.total.variables.size):
        s.total.weaken(s.total.lit(i), spared(s, values, s.total.lit(i), best))
    s.total.divide(best)
    simplify(s, s.total)
    return True


@cfunc
@nogil
@exceptval(check=False)
def depth(s: CuttingState, values: Floats, divisor: Long) -> float:
    """The square of the distance from the values to the cut, or 0 if they meet it."""
    bound: Long = s.total.bound
    reached, length = 0.0, 1e-9
    for i in range(s.total.variables.size):
        lit = s.total.lit(i)
        less = spared(s, values, lit, divisor)
        weight = 1.0 * ((s.total.weights.at[lit] - less + divisor - 1) // divisor)
        bound -= less
        reached += weight * value_of(values, lit)
        length += weight * weight
    s.ticks += s.total.variables.size
    missing = (max(bound, 0) + divisor - 1) // divisor - reached
    return missing * missing / length if missing > 0.01 else 0.0


@cfunc
@inline
@nogil
@exceptval(check=False)
def spared(s: CuttingState, values: Floats, lit: Lit, divisor: Long) -> Long:
    rest = s.total.weights.at[lit] % divisor
    return rest if rest < divisor * value_of(values, lit) else 0


@cfunc
@inline
@nogil
@exceptval(check=False)
def value_of(values: Floats, lit: Lit) -> float:
    return values.at[var_of(lit)] if sign_of(lit) > 0 else 1 - values.at[var_of(lit)]
