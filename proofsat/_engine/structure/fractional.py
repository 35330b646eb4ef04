"""A quick look for a fractional solution, by the relaxation method (Motzkin and Schoenberg, 1954).

Each row that falls short moves its literals up, by somewhat more than it lacks. Where that nearly
succeeds, no sum of the rows with small multipliers is contradictory, and a linear program would
not be worth its cost.
"""

import cython
from cython import cfunc, declare, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Floats
    from proofsat_checker._base.kinds import Long

    from ..state.literals import negated
    from .rows import Rows


OVERSHOOT = declare(float, 1.7)


@cfunc
@nogil
def relax_rows(rows: Rows, values: Floats, sweeps: Long) -> float:
    """`values` is by literal. Returns by how much the rows fell short in the last sweep."""
    lits = rows.lits.at
    shortfall: float = 0.0
    for _ in range(sweeps):
        shortfall = 0.0
        for row in range(rows.bounds.size):
            lacking: float = rows.bounds.at[row]
            movable: Long = 0
            for i in range(rows.start(row), rows.end(row)):
                lacking -= values.at[lits[i]]
                movable += values.at[lits[i]] < 1.0
            if lacking > 0.0:
                shortfall += lacking
                step: float = OVERSHOOT * lacking / movable
                for i in range(rows.start(row), rows.end(row)):
                    raised: float = min(values.at[lits[i]] + step, 1.0)
                    values.at[lits[i]] = raised
                    values.at[negated(lits[i])] = 1.0 - raised
    return shortfall
