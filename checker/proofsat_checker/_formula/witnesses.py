"""Evaluates many models on one growing formula, looking only at clauses that may have changed.

Invariant: every clause before `hung` is on exactly one list, and the literal of that list, its
*witness*, is in the clause. So once `hung` is at the end and the witness of every list that is not
empty is true, every clause is true. The invariant says nothing of earlier models, and so it
survives a model that is rejected.
"""

import cython
from cython import cclass, cfunc, exceptval, final, nogil

if not cython.compiled:
    from .._base.arrays import Ints, Longs
    from .._base.kinds import Flag, Int, Long
    from .._base.maps import VarMap
    from .assignment import Assignment, next_clause
    from .packed import variable_of


@final
@cclass
class Witnesses:
    """Clauses and lists are numbered from 1, so that 0 means none."""

    literals: Ints  # the packed clauses
    hung: Long  # where the first clause that is on no list starts
    start: Longs  # by clause
    following: Longs  # by clause: the next one on its list
    witness: Ints  # by list
    first: Longs  # by list: its first clause
    lists: VarMap  # by twice the witness's variable, plus one if it is negative

    def __init__(self) -> None:
        self.literals = Ints()
        self.hung = 0
        self.start = Longs()
        self.start.push(0)
        self.following = Longs()
        self.following.push(0)
        self.witness = Ints()
        self.witness.push(0)
        self.first = Longs()
        self.first.push(0)
        self.lists = VarMap()

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def all_true(self, model: Assignment) -> Flag:
        """Whether every clause is true. Lists that are made on the way have true witnesses."""
        for owner in range(1, self.witness.size):
            if not (model.holds(self.witness.at[owner]) or self.move_clauses(owner, model)):
                return False
        return self.hang_new_clauses(model)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def move_clauses(self, source: Long, model: Assignment) -> Flag:
        """Empty a list whose witness is not true, unless one of its clauses is not true either."""
        while self.first.at[source] != 0:
            clause = self.first.at[source]
            literal = model.witness(self.literals.at, self.start.at[clause])
            if literal == 0:
                return False
            target = self.list_of(literal)
            self.first.at[source] = self.following.at[clause]
            self.following.at[clause] = self.first.at[target]
            self.first.at[target] = clause
        return True

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def hang_new_clauses(self, model: Assignment) -> Flag:
        while self.hung < self.literals.size:
            literal = model.witness(self.literals.at, self.hung)
            if literal == 0:
                return False
            target = self.list_of(literal)
            clause = self.start.size
            self.following.reserve(clause + 1)  # so that both pushes happen, or neither
            self.start.push(self.hung)
            self.following.push(self.first.at[target])
            self.first.at[target] = clause
            self.hung = next_clause(self.literals.at, self.hung)
        return True

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def list_of(self, literal: Int) -> Long:
        key: Long = 2 * variable_of(literal) + (literal < 0)
        found: Long = self.lists.get(key)
        if found == 0:
            found = self.witness.size
            self.first.reserve(found + 1)  # so that both pushes happen, or neither
            self.witness.push(literal)
            self.first.push(0)
            self.lists.put(key, found)
        return found
