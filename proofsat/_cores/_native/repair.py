"""In a circuit, a flip breaks every gate that reads the variable, and so ends a rotation.

A repair holds one of the broken clauses false and greedily flips other variables, each at most
once, to mend the rest. If it succeeds, just that clause's group is false.
"""

import cython
from cython import cclass, cfunc, declare, exceptval, final, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Longs
    from proofsat_checker._base.kinds import Flag, Int, Long, Void

    from .assignment import Assignment, slot_of, var_of

MOST_MENDED = declare(Long, 400)  # clauses in one repair
MOST_FALSE = declare(Long, 20)  # groups at which a repair is given up


@final
@cclass
class Repairer:
    a: Assignment
    repairs: Long  # how many were begun
    held: Longs  # by variable: the last repair in which it could not be flipped any more

    def __init__(self, assignment: Assignment) -> None:
        self.a = assignment
        self.repairs = 0
        self.held = Longs()
        self.held.resize(assignment.values.size, 0)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def repair(self, target: Long) -> Void:
        self.repairs += 1
        for i in range(self.a.starts.at[target], self.a.starts.at[target + 1] - 1):
            self.held.at[var_of(self.a.lits.at[i])] = self.repairs
        mended: Long = 0
        while (
            mended < min(self.a.broken.size, MOST_MENDED) and 1 < self.a.false_groups < MOST_FALSE
        ):
            clause = self.a.broken.at[mended]
            mended += 1
            is_other: Flag = self.a.owners.at[clause] != self.a.owners.at[target]
            if is_other and self.a.true_counts.at[clause] == 0:
                var = self.least_harmful(clause)
                if var == 0:
                    break
                self.held.at[var] = self.repairs
                self.a.step(var)

    @cfunc
    @nogil
    @exceptval(check=False)
    def least_harmful(self, clause: Long) -> Int:
        """The variable to flip in a false clause, with some noise. It is 0 if all are held."""
        best: Int = 0
        least: Long = 0
        for i in range(self.a.starts.at[clause], self.a.starts.at[clause + 1] - 1):
            lit = self.a.lits.at[i]
            if self.held.at[var_of(lit)] != self.repairs:
                harm: Long = 8 * self.harm_of_losing(-lit) + self.a.random(20)
                if best == 0 or harm < least:
                    best, least = var_of(lit), harm
        return best

    @cfunc
    @nogil
    @exceptval(check=False)
    def harm_of_losing(self, lit: Int) -> Long:
        """The clauses that only this literal makes true. One that is beyond mending counts more."""
        harm: Long = 0
        starts = self.a.occurrence_starts.at
        for i in range(starts[slot_of(lit)], starts[slot_of(lit) + 1]):
            clause = self.a.occurrences.at[i]
            if (
                self.a.true_counts.at[clause] == 1
                and not self.a.dropped.at[self.a.owners.at[clause]]
            ):
                harm += 1 if self.has_free_literal(clause, lit) else 64
        return harm

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def has_free_literal(self, clause: Long, besides: Int) -> Flag:
        for i in range(self.a.starts.at[clause], self.a.starts.at[clause + 1] - 1):
            if (
                self.a.lits.at[i] != besides
                and self.held.at[var_of(self.a.lits.at[i])] != self.repairs
            ):
                return True
        return False
