"""Input clauses that have their ids but are not loaded yet. Loading can stop and resume."""

import cython
from cython import cclass, cfunc, exceptval, final, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Ints, Longs
    from proofsat_checker._base.kinds import Flag, Long, Void

    from .kinds import ClauseId
    from .proof import Proof
    from .variables import Variables


@final
@cclass
class Inbox:
    lits: Ints  # in the user's numbering, each clause ended by 0
    ids: Longs
    next_lit: Long
    next_clause: Long

    def __init__(self) -> None:
        self.lits = Ints()
        self.ids = Longs()
        self.next_lit = 0
        self.next_clause = 0

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def number(self, start: Long, proof: Proof) -> Void:
        """Give ids to the clauses in `lits[start:]`, ahead of any lemma, as LRAT requires."""
        for i in range(start, self.lits.size):
            if self.lits.at[i] == 0:
                self.ids.push(proof.next_id)
                proof.next_id += 1

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def is_empty(self) -> Flag:
        return self.next_clause == self.ids.size

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def holds_one(self) -> Flag:
        """Whether `lits` is one clause, which is yet to be taken."""
        return self.ids.size == 1 and self.next_clause == 0

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def take(self, variables: Variables, clause: Ints) -> ClauseId:
        clause.size = 0
        while self.lits.at[self.next_lit] != 0:
            clause.push(variables.imported(self.lits.at[self.next_lit]))
            self.next_lit += 1
        self.next_lit += 1
        self.next_clause += 1
        return self.ids.at[self.next_clause - 1]

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def clear(self) -> Void:
        self.next_lit = self.next_clause = 0
        self.lits.discard()
        self.ids.discard()
