"""An assignment that knows, flip by flip, which groups of clauses it falsifies."""

import cython
from cython import cclass, cfunc, exceptval, final, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Bytes, Ints
    from proofsat_checker._base.kinds import Flag, Int, Long, Void


@final
@cclass
class Assignment:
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
    flips: Ints  # the variables that `step` has flipped
    broken: Ints  # the clauses that became false since its user emptied this
    unrecorded: Ints  # likewise, the variables that may have changed
    luck: Long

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
        self.dropped = filled_bytes(counts.size, 0)
        self.true_counts = Ints()
        self.false_counts = Ints()
        self.false_groups = self.false_sum = 0
        self.flips = Ints()
        self.broken = Ints()
        self.unrecorded = Ints()
        self.luck = 1
        self.occurrences = Ints()
        self.occurrence_starts = Ints()
        self.index_occurrences()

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
            var: Int = var_of(given.at[i])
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
        self.false_counts.resize(self.dropped.size, 0)
        lits = self.lits.at
        values = self.values.at
        for clause in range(self.owners.size):
            count: Int = 0
            for i in range(self.starts.at[clause], self.starts.at[clause + 1] - 1):
                count += lits[i] * values[var_of(lits[i])] > 0
            self.true_counts.at[clause] = count
            if count == 0:
                self.count_false(clause, 1)

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def count_false(self, clause: Long, change: Int) -> Void:
        group = self.owners.at[clause]
        if not self.dropped.at[group]:
            if change > 0:
                self.broken.push(clause)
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
    def step(self, var: Int) -> Void:
        self.flips.push(var)
        self.flip(var)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def undo(self, height: Long) -> Void:
        while self.flips.size > height:
            self.flip(self.flips.pop())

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
    @inline
    @nogil
    @exceptval(check=False)
    def random(self, bound: Long) -> Long:
        self.luck = self.luck * 48271 % 0x7FFFFFFF
        return self.luck % bound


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


@cfunc
@inline
@nogil
@exceptval(check=False)
def var_of(lit: Int) -> Int:
    return max(lit, -lit)
