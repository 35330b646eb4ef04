"""What a linear program needs of the engine, and what it gives back.

Its columns are the engine's variables. Its multipliers are only a guess: the sum is made in
integers, and is of use only if it is false or implies something (Devriendt, Gleixner and Nordström,
"Learn to Relax", 2021).
"""

import cython
from cython import cfunc, exceptval, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Floats, Ints
    from proofsat_checker._base.kinds import Flag, Long, Void
    from proofsat_checker._base.sort import ranked, sort

    from .._engine.state.kinds import Lit
    from .._engine.state.literals import positive
    from .cuts import value_of
    from .derive import remove_fixed, simplify
    from .rows import (
        BOUND,
        END,
        GIVEN,
        HEAVIEST,
        ID,
        KIND,
        MASS,
        START,
    )
    from .state import CuttingState


@cfunc
@nogil
@exceptval(-1, check=False)
def rank_unmet(s: CuttingState, values: Floats) -> Void:
    """The given rows that these values break become `keys`, the worst first."""
    s.keys.size = 0
    for row in range(1, s.rows.count()):
        if s.rows.get(row, ID) != 0 and s.rows.get(row, KIND) == GIVEN:
            missing = 1.0 * s.rows.get(row, BOUND)
            for i in range(s.rows.get(row, START), s.rows.get(row, END)):
                missing -= s.rows.weights.at[i] * value_of(values, s.rows.lits.at[i])
            if missing > 1e-6 * s.rows.get(row, HEAVIEST):
                rank = cython.cast(Long, 1e6 / (1 + missing / max(s.rows.get(row, HEAVIEST), 1)))
                s.keys.push(ranked(rank, row))
            s.ticks += 1 + (s.rows.get(row, END) - s.rows.get(row, START) >> 3)
    sort(s.keys)


@cfunc
@nogil
@exceptval(-1, check=False)
def sum_rows(s: CuttingState, chosen: Ints, multipliers: Floats) -> Void:
    """Into the total, with weights below 2^32 and without those that are only rounding noise."""
    mass = 1e-30
    for i in range(chosen.size):
        mass += multipliers.at[i] * (
            s.rows.get(chosen.at[i], MASS) + s.rows.get(chosen.at[i], BOUND)
        )
    s.total.clear()
    for i in range(chosen.size):
        times = cython.cast(Long, multipliers.at[i] / mass * 5e17 + 0.5)
        if times > 0 and s.rows.get(chosen.at[i], BOUND) > 0:
            s.total.add_row(s.rows, chosen.at[i], times)
            s.ticks += 2 + (s.rows.get(chosen.at[i], END) - s.rows.get(chosen.at[i], START) >> 1)
    remove_fixed(s, s.total)
    heaviest: Long = 0
    for i in range(s.total.variables.size):
        heaviest = max(heaviest, min(s.total.weights.at[s.total.lit(i)], s.total.bound))
    for i in range(s.total.variables.size):
        weight = s.total.weights.at[s.total.lit(i)]
        is_spare: Flag = s.total.slack() >= 0 or s.total.slack() + weight < 0
        if weight <= heaviest >> 20 and (is_spare or not s.trail.is_false(s.total.lit(i))):
            s.total.weaken(s.total.lit(i), weight)
    s.total.round(max(heaviest >> 20, s.total.bound >> 31) + 1)
    simplify(s, s.total)
    s.ticks += 2 * s.total.variables.size


@cfunc
@nogil
@exceptval(check=False)
def implies_some(s: CuttingState) -> Flag:
    found: Flag = False
    for i in range(s.total.variables.size):
        found |= s.total.weights.at[s.total.lit(i)] > s.total.slack() and s.trail.is_open(
            s.total.lit(i)
        )
    return found


@cfunc
@nogil
@exceptval(check=False)
def choose_fractional(s: CuttingState, values: Floats) -> Lit:
    """An active variable that is far from whole, to be rounded up; or 0."""
    best: Lit = 0
    best_score = 0.0
    for var in range(1, values.size):
        value = values.at[var]
        if 1e-6 < value < 1 - 1e-6 and s.trail.is_open(positive(var)):
            score = value * (1.2 - value) * (s.heap.scores.at[var] / s.heap.increment + 0.01)
            if score > best_score:
                best, best_score = positive(var), score
    s.ticks += values.size >> 3
    return best
