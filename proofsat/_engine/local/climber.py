"""Local search with clause weights, as Python sees it. It only proposes a model, and logs nothing.

It works on the clauses as they were given, since added variables and broken symmetries make the
way to a model longer. The two kinds of step take turns, each turn longer than the last.
"""

import cython
from cython import cclass, cfunc, declare, exceptval, final, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Bytes, Ints
    from proofsat_checker._base.kinds import Flag, Long, Void

    from ..state.kinds import Lit
    from ..state.literals import negated, positive
    from ..state.random import Random
    from ..state.variables import Variables
    from .landscape import Landscape
    from .steps import PORTION, reweigh, step_by_growing, step_by_transfer


WORK_IN_A_TICK = declare(Long, 8)


@final
@cclass
class Climber:
    variables: Variables
    land: Landscape
    random: Random
    is_transferring: Flag
    total: Long  # of all weights
    turn: Long  # the work in one
    turn_end: Long
    fewest: Long  # false clauses so far

    def __init__(self, seed: int) -> None:
        self.variables, self.land, self.random = Variables(), Landscape(), Random(seed)
        self.is_transferring = True
        self.total = self.turn = self.turn_end = self.fewest = 0

    def load(self, clauses: bytes, fixed: bytes) -> bool:
        """The `fixed` literals stay true. Returns false if that makes a clause false."""
        numbers, settled = Ints(), Ints()
        settled.extend(fixed)
        numbers.extend(clauses)
        self.variables.admit(numbers, 0)
        values = Bytes()  # by literal: 1 true, -1 false, and 2 while the clause in hand has it
        values.resize(2 * self.variables.count + 2, 0)
        for i in range(settled.size):
            lit: Lit = self.variables.imported(settled.at[i])
            if lit > 1:  # else no clause has its variable
                values.at[lit], values.at[negated(lit)] = 1, -1
        if not self.take_clauses(numbers, values):
            return False
        numbers.discard()
        for var in range(self.variables.count + 1):
            lit = positive(var) ^ self.random.below(2)
            self.land.true_lits.push(negated(lit) if values.at[lit] < 0 else lit)
        self.land.survey()
        self.fewest = self.land.false_clauses.size
        self.turn = 40 * self.land.lits.size
        return True

    def climb(self, ticks: Long) -> int:
        """For about so long. Returns the fewest false clauses so far: with 0, it has a model."""
        with cython.nogil:
            self.step_until(self.land.work + WORK_IN_A_TICK * ticks)
        return self.fewest

    def ticks(self) -> int:
        return self.land.work // WORK_IN_A_TICK

    def model(self) -> bytes:
        numbers = Ints()
        for var in range(1, self.variables.count + 1):
            numbers.push(self.variables.exported(self.land.true_lits.at[var]))
        return numbers.packed()

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def take_clauses(self, numbers: Ints, values: Bytes) -> Flag:
        self.land.lits.reserve(numbers.size)
        lits = self.land.lits.at
        is_true: Flag = False
        start: Long = 0
        end: Long = 0
        for i in range(numbers.size):
            if numbers.at[i] != 0:
                lit: Lit = self.variables.imported(numbers.at[i])
                is_true |= values.at[lit] == 1 or values.at[negated(lit)] == 2
                if values.at[lit] == 0:
                    values.at[lit] = 2
                    lits[end] = lit
                    end += 1
                continue
            for k in range(start, end):
                values.at[lits[k]] = 0
            if is_true:
                end = start
            elif end == start:
                return False
            else:
                self.land.starts.push(end)
            start, is_true = end, False
        self.land.lits.size = end
        self.land.lits.trim()
        return True

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def step_until(self, limit: Long) -> Void:
        while self.fewest > 0 and self.land.work < limit:
            if self.land.work >= self.turn_end:
                self.is_transferring = not self.is_transferring
                self.total = reweigh(self.land, 0, PORTION if self.is_transferring else 1)
                self.turn += self.turn // 2
                self.turn_end = self.land.work + self.turn
            elif self.is_transferring:
                step_by_transfer(self.land, self.random)
            else:
                self.total = step_by_growing(self.land, self.random, self.total)
            self.fewest = min(self.fewest, self.land.false_clauses.size)
