"""A row in the making, with the steps that make it. Each does just what the checker will."""

import cython
from cython import cclass, cfunc, declare, exceptval, final, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Bytes, Ints, Longs
    from proofsat_checker._base.kinds import Int, Long, Void

    from .._engine.state.kinds import Lit
    from .._engine.state.literals import negated, positive, var_of
    from .rows import BOUND, END, ID, START, Rows
    from .trail import NEVER, Assignment


ADD = declare(Int, 1)
WEAKEN = declare(Int, 2)
DIVIDE = declare(Int, 3)
KEEP = declare(Int, 4)
DROP = declare(Int, 5)


@final
@cclass
class Total:
    trail: Assignment
    weights: Longs  # by literal. Of a variable's two, one is 0
    bound: Long
    variables: Ints  # all that have a weight, and perhaps more
    is_listed: Bytes
    steps: Longs
    level: Int  # for which the next two were counted
    possible: Long  # the weight of the literals that are not false
    possible_before: Long  # the same before that level

    def __init__(self, trail: Assignment) -> None:
        self.trail = trail
        self.weights, self.variables, self.is_listed = Longs(), Ints(), Bytes()
        self.steps = Longs()
        self.bound = self.level = self.possible = self.possible_before = 0

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def slack(self) -> Long:
        return self.possible - self.bound

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def lit(self, place: Long) -> Lit:
        lit = positive(self.variables.at[place])
        return lit if self.weights.at[lit] else negated(lit)

    @cfunc
    @nogil
    @exceptval(check=False)
    def clear(self) -> Void:
        while self.variables.size:
            lit = positive(self.variables.pop())
            self.weights.at[lit] = self.weights.at[negated(lit)] = 0
            self.is_listed.at[var_of(lit)] = 0
        self.steps.size = self.bound = self.possible = self.possible_before = 0
        self.level = self.trail.level()

    @cfunc
    @nogil
    @exceptval(check=False)
    def recount(self) -> Void:
        self.level = self.trail.level()
        self.possible = self.possible_before = 0
        for i in range(self.variables.size):
            self.count(self.lit(i), self.weights.at[self.lit(i)])

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def add_row(self, rows: Rows, row: Long, times: Long) -> Void:
        lits, weights = rows.lits.at, rows.weights.at
        self.log(ADD, rows.get(row, ID), times)
        self.bound += times * rows.get(row, BOUND)
        for i in range(rows.get(row, START), rows.get(row, END)):
            self.add_term(lits[i], times * weights[i])
        for i in range(rows.get(row, START), rows.get(row, END)):
            self.cap(lits[i])
            self.cap(negated(lits[i]))

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def cancel(self, lit: Lit, unit_id: Long) -> Void:
        """Remove a literal whose negation is the row with this id."""
        self.log(ADD, unit_id, self.weights.at[lit])
        self.change(lit, -self.weights.at[lit])

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def weaken(self, lit: Lit, by: Long) -> Void:
        if by != 0:
            self.log(WEAKEN, self.trail.exported(lit), by)
            self.change(lit, -by)
            self.bound -= by

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def divide(self, by: Long) -> Void:
        self.log(DIVIDE, by, 0)
        self.bound = (max(self.bound, 0) + by - 1) // by
        for i in range(self.variables.size):
            weight = self.weights.at[self.lit(i)]
            if by > 1:
                weight = (weight + by - 1) // by
            self.weights.at[self.lit(i)] = min(weight, self.bound)
        self.recount()

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def round(self, by: Long) -> Void:
        """Divide, so that the slack, rounded down, is divided too."""
        for i in range(self.variables.size):
            if self.trail.false_at.at[self.lit(i)] == NEVER:
                self.weaken(self.lit(i), self.weights.at[self.lit(i)] % by)
        self.divide(by)

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def add_term(self, lit: Lit, weight: Long) -> Void:
        if not self.is_listed.at[var_of(lit)]:
            self.is_listed.at[var_of(lit)] = 1
            self.variables.push(var_of(lit))
        common = min(weight, self.weights.at[negated(lit)])
        if common != 0:
            self.change(negated(lit), -common)
            self.bound -= common
        self.change(lit, weight - common)

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def cap(self, lit: Lit) -> Void:
        if self.weights.at[lit] > self.bound:
            self.change(lit, max(self.bound, 0) - self.weights.at[lit])

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def change(self, lit: Lit, by: Long) -> Void:
        self.weights.at[lit] = self.weights.at[lit] + by
        self.count(lit, by)

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def count(self, lit: Lit, weight: Long) -> Void:
        level = self.trail.false_at.at[lit]
        self.possible += weight if level == NEVER else 0
        self.possible_before += weight if level >= self.level else 0

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def log(self, kind: Long, subject: Long, times: Long) -> Void:
        self.steps.push(kind)
        self.steps.push(subject)
        self.steps.push(times)


@cfunc
@nogil
@exceptval(-1, check=False)
def add_total(total: Total, other: Total, row_id: Long, times: Long) -> Void:
    """The other was kept under this id."""
    total.log(ADD, row_id, times)
    total.bound += times * other.bound
    for i in range(other.variables.size):
        total.add_term(other.lit(i), times * other.weights.at[other.lit(i)])
    for i in range(other.variables.size):
        if other.weights.at[other.lit(i)] != 0:
            total.cap(other.lit(i))
            total.cap(negated(other.lit(i)))
