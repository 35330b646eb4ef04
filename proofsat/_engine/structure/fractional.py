"""A look for a fractional solution, by the relaxation method (Motzkin and Schoenberg, 1954).

Each row that falls short moves its literals up, by somewhat more than it lacks. Where that nearly
succeeds, no sum of the rows with small multipliers is contradictory. Where there is no solution,
the moves come to undo each other. Then the rows, each weighted by its moves, add up to a
contradiction, and only then is a linear program worth its cost.
"""

import cython
from cython import cclass, declare, final

if not cython.compiled:
    from proofsat_checker._base.arrays import Floats
    from proofsat_checker._base.kinds import Long

    from ..state.literals import negated
    from ..state.variables import Variables
    from .rows import Rows, exported_row


OVERSHOOT = declare(float, 1.7)


@final
@cclass
class FractionalPoint:
    variables: Variables
    rows: Rows
    values: Floats  # by literal
    weights: Floats  # by row: its moves since `forget_moves`

    def __init__(self, variables: Variables, rows: Rows) -> None:
        self.variables = variables
        self.rows = rows
        self.values = Floats()
        self.values.resize(2 * variables.count + 2, 0.5)
        self.weights = Floats()
        self.forget_moves()

    def size(self) -> int:
        return self.rows.lits.size

    def forget_moves(self) -> None:
        self.weights.size = 0
        self.weights.resize(self.rows.bounds.size, 0.0)

    def sweep(self, sweeps: Long) -> float:
        """Returns by how much the rows fell short in the last one."""
        rows = self.rows
        lits, values, weights = rows.lits.at, self.values.at, self.weights.at
        shortfall: float = 0.0
        for _ in range(sweeps):
            shortfall = 0.0
            for row in range(rows.bounds.size):
                lacking: float = rows.bounds.at[row]
                movable: Long = 0
                for i in range(rows.start(row), rows.end(row)):
                    lacking -= values[lits[i]]
                    movable += values[lits[i]] < 1.0
                if lacking > 0.0:
                    shortfall += lacking
                    step: float = OVERSHOOT * lacking / movable
                    weights[row] += step
                    for i in range(rows.start(row), rows.end(row)):
                        raised: float = min(values[lits[i]] + step, 1.0)
                        values[lits[i]] = raised
                        values[negated(lits[i])] = 1.0 - raised
        return shortfall

    def excess(self) -> float:
        """What the weighted rows need beyond all that the variables can give."""
        rows, gains = self.rows, Floats()
        gains.resize(self.values.size, 0.0)
        by_literal = gains.at
        excess: float = 0.0
        for row in range(rows.bounds.size):
            weight: float = self.weights.at[row]
            excess += weight * rows.bounds.at[row]
            for i in range(rows.start(row), rows.end(row)):
                by_literal[rows.lits.at[i]] += weight
        for lit in range(2, gains.size, 2):
            excess -= max(by_literal[lit], by_literal[negated(lit)])
        return excess

    def weighted_rows(self) -> list[tuple[list[int], int]]:
        """Of those that have moved: the literals, and how many of them are true at least."""
        return [
            (exported_row(self.variables, self.rows, row), self.rows.bounds.at[row])
            for row in range(self.rows.bounds.size)
            if self.weights.at[row] > 0.0
        ]
