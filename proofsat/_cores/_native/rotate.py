"""Recursive model rotation (Marques-Silva and Lynce, 2011; Belov and Marques-Silva, 2011).

A model that falsifies just one group shows that this group is needed. Flip a variable of its false
clause: if again just one group is false, that one is needed too, with no call to the solver. As
Wieringa (2012) does, the walk also passes through groups that were known to be needed.

Where a count is the cause, most models are far from the first, and hard for a solver to find. A
random walk among such models, which may return to a group any number of times, gets to them.
"""

import cython
from cython import cclass, cfunc, exceptval, final, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Bytes, Ints
    from proofsat_checker._base.kinds import Flag, Int, Long, Void

    from .assignment import Assignment, filled_bytes, var_of
    from .repair import Repairer


@final
@cclass
class Rotator:
    a: Assignment
    repairer: Repairer
    needed: Bytes  # by group
    visited: Bytes
    path: Ints  # for each group on the walk: the place of its next literal, and the flips before it
    journal: Ints  # for each group newly needed: how its model differs from the last, 0, the group
    recorded: Bytes  # by variable: its value in the last of those models, at first false

    def __init__(self, literals: bytes, sizes: bytes) -> None:
        self.a = Assignment(literals, sizes)
        self.repairer = Repairer(self.a)
        self.needed = filled_bytes(self.a.dropped.size, 0)
        self.visited = Bytes()
        self.path = Ints()
        self.journal = Ints()
        self.recorded = filled_bytes(self.a.values.size, -1)

    def drop(self, group: int) -> None:
        self.a.dropped.at[group] = 1

    def only_clause(self, group: int) -> list[int]:
        """Its literals if the group has just one clause, else none."""
        clause: Long = self.a.first_clauses.at[group]
        if self.a.first_clauses.at[group + 1] != clause + 1:
            return []
        end: Long = self.a.starts.at[clause + 1] - 1
        return [self.a.lits.at[i] for i in range(self.a.starts.at[clause], end)]

    def rotate(self, model: bytes, patience: Long = 0) -> list[tuple[int, list[int]]]:
        """From a model that falsifies just one group, and may go on beyond our variables: each
        group newly found to be needed, with how its model differs from the last.

        The random walk ends after `patience` steps without a find.
        """
        self.a.take_model(model)
        self.journal.size = 0
        with cython.nogil:
            self.walk()
            self.wander(patience)
        found: list[tuple[int, list[int]]] = []
        start: Long = 0
        for end in range(self.journal.size):
            if self.journal.at[end] == 0:
                changes = [self.journal.at[i] for i in range(start, end)]
                found.append((self.journal.at[end + 1], changes))
                start = end + 2
        return found

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def walk(self) -> Void:
        self.visited.size = 0
        self.visited.resize(self.needed.size, 0)
        self.enter(0)
        while self.path.size > 0:
            place = self.path.at[self.path.size - 2]
            lit = self.a.lits.at[place]
            if lit != 0:
                self.path.at[self.path.size - 2] = place + 1
                height = self.a.flips.size
                self.a.broken.size = 0
                self.a.step(var_of(lit))
                target = self.undecided_broken_clause()
                if target >= 0 and self.a.false_groups > 1:
                    self.repairer.repair(target)
                if not self.enter(height):
                    self.a.undo(height)
            else:
                self.a.undo(self.path.pop())
                self.path.size -= 1

    @cfunc
    @nogil
    @exceptval(check=False)
    def undecided_broken_clause(self) -> Long:
        """One at random, or -1."""
        chosen: Long = -1
        count: Long = 0
        for i in range(self.a.broken.size):
            group = self.a.owners.at[self.a.broken.at[i]]
            if group != 0 and not self.needed.at[group]:
                count += 1
                if self.a.random(count) == 0:
                    chosen = self.a.broken.at[i]
        return chosen

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def enter(self, height: Long) -> Flag:
        """Go on from here, if just one group is false and the walk has not been there."""
        if not self.a.has_one_false() or self.visited.at[self.a.false_sum]:
            return False
        self.visited.at[self.a.false_sum] = 1
        self.record(self.a.false_sum)
        self.path.push(self.a.starts.at[self.a.false_clause()])
        self.path.push(height)
        return True

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def wander(self, patience: Long) -> Void:
        idle: Long = 0
        while idle < patience and self.a.has_one_false():
            clause = self.a.false_clause()
            size = self.a.starts.at[clause + 1] - 1 - self.a.starts.at[clause]
            if size == 0:
                break
            var = var_of(self.a.lits.at[self.a.starts.at[clause] + self.a.random(size)])
            self.a.broken.size = 0
            self.a.flip(var)
            idle += 1
            if not self.a.has_one_false():
                self.a.flip(var)
            elif self.record(self.a.false_sum):
                idle = 0

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def record(self, group: Int) -> Flag:
        """Returns false if the group was known to be needed."""
        if self.needed.at[group]:
            return False
        self.needed.at[group] = 1
        for i in range(self.a.unrecorded.size):
            var = self.a.unrecorded.at[i]
            if self.recorded.at[var] != self.a.values.at[var]:
                self.recorded.at[var] = self.a.values.at[var]
                self.journal.push(self.a.values.at[var] * var)
        self.a.unrecorded.size = 0
        self.journal.push(0)
        self.journal.push(group)
        return True
