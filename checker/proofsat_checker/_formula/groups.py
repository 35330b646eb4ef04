"""Clauses in groups, of which group 0 is hard: their selectors, and which groups are false."""

import cython
from cython import cclass, cfunc, exceptval, final, inline, nogil

if not cython.compiled:
    from .._base.arrays import Bytes, Ints, Longs
    from .._base.kinds import Int, Long, Void
    from .._base.maps import VarMap
    from .packed import count_literals, variable_of, view


@final
@cclass
class Groups:
    """Variables are renumbered from 1, so that there is always room for selectors above them."""

    lits: Ints  # each clause ended by 0
    owners: Ints  # by clause: its group
    dense: VarMap
    names: Ints  # by variable: the user's number
    group_count: Long

    def __init__(self, literals: bytes, sizes: bytes) -> None:
        """`literals` holds the clauses of group 0, 1, ..., and `sizes` how many each has."""
        self.lits = Ints()
        self.lits.extend(literals)
        self.dense = VarMap()
        self.names = Ints()
        self.names.push(0)
        for i in range(self.lits.size):
            name = variable_of(self.lits.at[i])
            if name != 0 and self.dense.get(name) == 0:
                self.dense.put(name, self.names.size)
                self.names.push(name)
            self.lits.at[i] = self.renumbered(self.lits.at[i])
        self.owners = Ints()
        self.group_count = count_literals(sizes)
        for group in range(self.group_count):
            self.owners.resize(self.owners.size + view(sizes)[group], group)

    def clauses(self) -> bytes:
        return self.lits.packed()

    def variables(self) -> bytes:
        """The user's number of each, after a 0."""
        return self.names.packed()

    def guarded_clauses(self) -> bytes:
        """Each clause of a group g but 0 holds the negation of variable count + g, its selector."""
        out = Ints()
        clause: Long = 0
        for i in range(self.lits.size):
            if self.lits.at[i] == 0:
                if self.owners.at[clause] != 0:
                    out.push(-(self.names.size - 1 + self.owners.at[clause]))
                clause += 1
            out.push(self.lits.at[i])
        return out.packed()

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def renumbered(self, lit: Int) -> Int:
        """0 if its variable is in no clause."""
        var = self.dense.get(variable_of(lit))
        return var if lit > 0 else -var


@final
@cclass
class Tally:
    """Follows an assignment, at first all false, in time that is linear in what changes."""

    groups: Groups
    values: Bytes  # by variable: 1 if true
    first: Longs  # by literal: the place of one of its occurrences, plus 1
    following: Longs  # by place: that of the literal's next occurrence, likewise
    clause_at: Ints  # by place
    true_counts: Ints  # by clause
    false_counts: Ints  # by group: its false clauses
    false_total: Long

    def __init__(self, groups: Groups) -> None:
        self.groups = groups
        self.values = Bytes()
        self.values.resize(groups.names.size, 0)
        self.first = Longs()
        self.first.resize(2 * groups.names.size, 0)
        self.following = Longs()
        self.clause_at = Ints()
        self.true_counts = Ints()
        self.false_counts = Ints()
        self.false_counts.resize(groups.group_count, 0)
        self.false_total = 0
        negative: Int = 0
        for place in range(groups.lits.size):
            lit = groups.lits.at[place]
            self.clause_at.push(self.true_counts.size)
            self.following.push(self.first.at[slot_of(lit)])
            self.first.at[slot_of(lit)] = place + 1
            negative += lit < 0
            if lit == 0:
                self.count_false(self.true_counts.size, negative == 0)
                self.true_counts.push(negative)
                negative = 0

    def assign(self, literals: bytes) -> None:
        """Make the user's literals true. One whose variable is in no clause changes nothing."""
        numbers = view(literals)
        for i in range(count_literals(literals)):
            lit = self.groups.renumbered(numbers[i])
            if lit != 0 and self.values.at[variable_of(lit)] != (lit > 0):
                self.values.at[variable_of(lit)] = lit > 0
                self.count_true(lit, 1)
                self.count_true(-lit, -1)

    def holds_but_for(self, group: int) -> bool:
        """Whether every clause outside this group, which is not 0, is true."""
        is_soft = 0 < group < self.false_counts.size
        return is_soft and self.false_total == self.false_counts.at[group]

    def false_groups(self) -> list[int]:
        return [group for group in range(self.false_counts.size) if self.false_counts.at[group]]

    def false_clauses(self) -> list[tuple[int, int]]:
        """The position of each, with its group."""
        counts, owners = self.true_counts, self.groups.owners
        return [(i, owners.at[i]) for i in range(counts.size) if counts.at[i] == 0]

    @cfunc
    @nogil
    @exceptval(check=False)
    def count_true(self, lit: Int, change: Int) -> Void:
        place = self.first.at[slot_of(lit)]
        while place != 0:
            clause = self.clause_at.at[place - 1]
            before = self.true_counts.at[clause]
            self.true_counts.at[clause] = before + change
            if before == 0 or before + change == 0:
                self.count_false(clause, -change)
            place = self.following.at[place - 1]

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def count_false(self, clause: Long, change: Int) -> Void:
        group = self.groups.owners.at[clause]
        self.false_counts.at[group] = self.false_counts.at[group] + change
        self.false_total += change


@cfunc
@inline
@nogil
@exceptval(check=False)
def slot_of(lit: Int) -> Long:
    return 2 * variable_of(lit) + (lit < 0)
