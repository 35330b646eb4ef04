"""Recursive model rotation (Marques-Silva and Lynce, 2011; Belov and Marques-Silva, 2011).

A model that falsifies just one group shows that this group is needed. Flip a variable of its false
clause: if again just one group is false, that one is needed too, with no call to the solver. As
Wieringa (2012) does, the walk also passes through groups that were known to be needed.

Where a count is the cause, most models are far from the first, and hard for a solver to find. A
random walk among such models, which may return to a group any number of times, gets to them.
"""

import cython
from cython import cclass, cfunc, exceptval, final, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Bytes, Ints
    from proofsat_checker._base.kinds import Flag, Int, Long, Void


@final
@cclass
class Rotator:
    lits: Ints  # each clause ended by 0; the variables are those from 1 to some number
    starts: Ints  # by clause, and one more for the end
    owners: Ints  # by clause: its group
    values: Bytes  # by variable: 1 or -1
    true_counts: Ints  # by clause
    false_counts: Ints  # by group: its false clauses
    false_groups: Long  # how many groups that are not dropped have any
    false_sum: Long  # the sum of their numbers, which names the group if there is one
    occurrences: Ints  # clauses, by literal
    occurrence_starts: Ints
    first_clauses: Ints  # by group, and one more for the end
    dropped: Bytes  # by group
    needed: Bytes
    visited: Bytes
    path: Ints  # for each group on the walk: the place of its next literal, and the flip before it

    journal: Ints  # for each group newly needed: how its model differs from the last, 0, the group
    recorded: Bytes  # by variable: its value in the last of those models, at first false
    luck: Long
    unrecorded: Ints  # the variables whose value may differ from that

    def __init__(self, literals: bytes, sizes: bytes) -> None:
        """`literals` holds the clauses of group 0, 1, ..., and `sizes` how many each has."""
        self.lits = Ints()
        self.lits.extend(literals)
        self.starts = Ints()
        self.starts.push(0)
        largest: Int = 0
        for i in range(self.lits.size):
            largest = max(largest, self.lits.at[i], -self.lits.at[i])
            if self.lits.at[i] == 0:
                self.starts.push(i + 1)
        counts = Ints()
        counts.extend(sizes)
        self.owners = Ints()
        self.first_clauses = Ints()
        for group in range(counts.size):
            self.first_clauses.push(self.owners.size)
            self.owners.resize(self.owners.size + counts.at[group], group)
        self.first_clauses.push(self.owners.size)
        self.values = filled_bytes(largest + 1, -1)
        self.recorded = filled_bytes(largest + 1, -1)
        self.dropped = filled_bytes(counts.size, 0)
        self.needed = filled_bytes(counts.size, 0)
        self.visited = Bytes()
        self.true_counts = Ints()
        self.false_counts = Ints()
        self.false_groups = self.false_sum = 0
        self.luck = 1
        self.path = Ints()
        self.journal = Ints()
        self.unrecorded = Ints()
        self.occurrences = Ints()
        self.occurrence_starts = Ints()
        self.index_occurrences()

    def drop(self, group: int) -> None:
        self.dropped.at[group] = 1

    def only_clause(self, group: int) -> list[int]:
        """Its literals if the group has just one clause, else none."""
        clause: Long = self.first_clauses.at[group]
        if self.first_clauses.at[group + 1] != clause + 1:
            return []
        end: Long = self.starts.at[clause + 1] - 1
        return [self.lits.at[i] for i in range(self.starts.at[clause], end)]

    def rotate(self, model: bytes, patience: Long = 0) -> list[tuple[int, list[int]]]:
        """From a model that falsifies just one group, and may go on beyond our variables: each
        group newly found to be needed, with how its model differs from the last.

        The random walk ends after `patience` steps without a find.
        """
        self.take_model(model)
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
    def index_occurrences(self) -> Void:
        lits = self.lits.at
        self.occurrence_starts.resize(2 * self.values.size + 1, 0)
        starts = self.occurrence_starts.at
        for i in range(self.lits.size):
            starts[slot_of(lits[i])] += 1
        for slot in range(1, self.occurrence_starts.size):
            starts[slot] += starts[slot - 1]
        self.occurrences.resize(self.lits.size, 0)
        for clause in range(self.owners.size):
            for i in range(self.starts.at[clause], self.starts.at[clause + 1]):
                starts[slot_of(lits[i])] -= 1
                self.occurrences.at[starts[slot_of(lits[i])]] = clause

    @cfunc
    def take_model(self, model: bytes) -> None:
        given = Ints()
        given.extend(model)
        self.unrecorded.size = 0
        for i in range(given.size):
            var: Int = max(given.at[i], -given.at[i])
            if var < self.values.size:
                self.values.at[var] = 1 if given.at[i] > 0 else -1
                self.unrecorded.push(var)
        self.evaluate()

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def evaluate(self) -> Void:
        self.true_counts.size = self.false_counts.size = self.false_groups = self.false_sum = 0
        self.true_counts.resize(self.owners.size, 0)
        self.false_counts.resize(self.needed.size, 0)
        lits = self.lits.at
        values = self.values.at
        for clause in range(self.owners.size):
            count: Int = 0
            for i in range(self.starts.at[clause], self.starts.at[clause + 1] - 1):
                count += lits[i] * values[max(lits[i], -lits[i])] > 0
            self.true_counts.at[clause] = count
            if count == 0:
                self.count_false(clause, 1)

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def count_false(self, clause: Long, change: Int) -> Void:
        group = self.owners.at[clause]
        if not self.dropped.at[group]:
            before = self.false_counts.at[group]
            self.false_counts.at[group] = before + change
            if before == 0 or before + change == 0:
                self.false_groups += change
                self.false_sum += change * group

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def flip(self, var: Int) -> Void:
        was_true: Int = self.values.at[var] * var
        self.values.at[var] = -self.values.at[var]
        self.unrecorded.push(var)
        starts = self.occurrence_starts.at
        counts = self.true_counts.at
        for i in range(starts[slot_of(-was_true)], starts[slot_of(-was_true) + 1]):
            counts[self.occurrences.at[i]] += 1
            if counts[self.occurrences.at[i]] == 1:
                self.count_false(self.occurrences.at[i], -1)
        for i in range(starts[slot_of(was_true)], starts[slot_of(was_true) + 1]):
            counts[self.occurrences.at[i]] -= 1
            if counts[self.occurrences.at[i]] == 0:
                self.count_false(self.occurrences.at[i], 1)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def walk(self) -> Void:
        self.visited.size = 0
        self.visited.resize(self.needed.size, 0)
        self.enter(0)
        while self.path.size > 0:
            place = self.path.at[self.path.size - 2]
            lit = self.lits.at[place]
            if lit != 0:
                self.path.at[self.path.size - 2] = place + 1
                self.flip(max(lit, -lit))
                if not self.enter(max(lit, -lit)):
                    self.flip(max(lit, -lit))
            else:
                flipped = self.path.pop()
                self.path.size -= 1
                if flipped != 0:
                    self.flip(flipped)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def enter(self, flipped: Int) -> Flag:
        """Go on from here, if just one group is false and the walk has not been there."""
        if not self.has_one_false() or self.visited.at[self.false_sum]:
            return False
        self.visited.at[self.false_sum] = 1
        self.record(self.false_sum)
        self.path.push(self.starts.at[self.false_clause()])
        self.path.push(flipped)
        return True

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def wander(self, patience: Long) -> Void:
        idle: Long = 0
        while idle < patience and self.has_one_false():
            clause = self.false_clause()
            size = self.starts.at[clause + 1] - 1 - self.starts.at[clause]
            if size == 0:
                break
            self.luck = self.luck * 48271 % 0x7FFFFFFF
            var = abs(self.lits.at[self.starts.at[clause] + self.luck % size])
            self.flip(var)
            idle += 1
            if not self.has_one_false():
                self.flip(var)
            elif self.record(self.false_sum):
                idle = 0

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def has_one_false(self) -> Flag:
        return self.false_groups == 1 and self.false_sum != 0

    @cfunc
    @nogil
    @exceptval(check=False)
    def false_clause(self) -> Long:
        """One of the only false group."""
        clause: Long = self.first_clauses.at[self.false_sum]
        while self.true_counts.at[clause] != 0:
            clause += 1
        return clause

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def record(self, group: Int) -> Flag:
        """Returns false if the group was known to be needed."""
        if self.needed.at[group]:
            return False
        self.needed.at[group] = 1
        for i in range(self.unrecorded.size):
            var = self.unrecorded.at[i]
            if self.recorded.at[var] != self.values.at[var]:
                self.recorded.at[var] = self.values.at[var]
                self.journal.push(self.values.at[var] * var)
        self.unrecorded.size = 0
        self.journal.push(0)
        self.journal.push(group)
        return True


@cfunc
@inline
@nogil
@exceptval(check=False)
def slot_of(lit: Int) -> Long:
    return 2 * lit if lit >= 0 else 1 - 2 * lit


@cfunc
def filled_bytes(size: Long, fill: Int) -> Bytes:
    array = Bytes()
    array.resize(size, fill)
    return array
