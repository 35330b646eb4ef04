"""The work space of conflict analysis. Between analyses no variable and no level is marked."""

import cython
from cython import cclass, cfunc, declare, exceptval, final, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Ints, Longs
    from proofsat_checker._base.kinds import Int, Long, Void

    from .kinds import Var
    from .trail import Trail


SEEN = declare(Int, 1)  # met while resolving
KEPT = declare(Int, 2)  # stays in the learnt clause
REMOVABLE = declare(Int, 4)  # implied by the learnt clause's other literals
POISON = declare(Int, 8)  # not so implied
JUSTIFIED = declare(Int, 16)  # has its value by the lemma's negation, or by a hint given or due
SHRINKING = declare(Int, 32)  # met while looking for one literal to stand for its level


@final
@cclass
class Analysis:
    marked: Ints  # variables with a mark
    antecedents: Ints  # the conflict, then the reasons resolved with it
    root_vars: Ints  # those met that are fixed
    # The variables whose reasons let literals be dropped. A negated one is fixed, or was met in an
    # attempt that failed: what its reason rests on may be missing here.
    passed: Ints
    weak_antecedent: Long  # the index of one that a resolvent can replace, or 0
    weak_pivot: Var  # what it would lose
    levels: Ints  # the lower levels in the learnt clause
    level_sizes: Ints  # by level: how many literals of the clause it holds
    level_firsts: Ints  # by level: the earliest trail position among those
    level_stamps: Longs  # by level, to count a clause's levels
    stamp: Long
    stack: Ints
    positions: Longs  # a set of places on the trail, 63 to a word; empty between analyses

    def __init__(self) -> None:
        self.marked = Ints()
        self.antecedents = Ints()
        self.root_vars = Ints()
        self.passed = Ints()
        self.weak_antecedent = self.weak_pivot = 0
        self.levels = Ints()
        self.level_sizes = Ints()
        self.level_firsts = Ints()
        self.level_stamps = Longs()
        self.stamp = 0
        self.stack = Ints()
        self.positions = Longs()

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def grow(self, levels: Long) -> Void:
        if levels >= self.level_sizes.size:
            self.level_sizes.resize(levels + 1, 0)
            self.level_firsts.resize(levels + 1, 0)
            self.level_stamps.resize(levels + 1, 0)
            self.positions.resize(levels // 63 + 1, 0)

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def mark(self, trail: Trail, var: Var, mark: Int) -> Void:
        marks = trail.marks(var)
        if marks == 0:
            self.marked.push(var)
        trail.set_marks(var, marks | mark)

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def note_level(self, level: Int, position: Int) -> Void:
        if self.level_sizes.at[level] == 0:
            self.levels.push(level)
            self.level_firsts.at[level] = position
        else:
            self.level_firsts.at[level] = min(self.level_firsts.at[level], position)
        self.level_sizes.at[level] = self.level_sizes.at[level] + 1

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def withdraw(self, trail: Trail, size: Long) -> Void:
        """An attempt has failed, so the lemma does not need what that added to `passed`."""
        for i in range(size, self.passed.size):
            var = max(self.passed.at[i], -self.passed.at[i])
            trail.set_marks(var, trail.marks(var) & ~JUSTIFIED)
        self.passed.size = size

    @cfunc
    @nogil
    @exceptval(check=False)
    def clear(self, trail: Trail) -> Void:
        for i in range(self.marked.size):
            trail.set_marks(self.marked.at[i], 0)
        for i in range(self.levels.size):
            self.level_sizes.at[self.levels.at[i]] = 0
        self.marked.size = self.levels.size = self.passed.size = 0
