"""Finds the clauses that a witness may break and that its step leaves unnamed.

It counts the occurrences of spoiled literals, and takes off those in the named clauses. Only if
some are left does it search, and only among the clauses with a spoiled literal. So a step costs its
own length and that of those clauses, however many others its witness satisfies.

A step may name its clauses in any order. lsr-check wants every changed clause that is not
satisfied named, by rising id: it refuses another order in a RAT step, and is quadratic otherwise.
"""

import cython
from cython import cclass, cfunc, exceptval, final, inline, nogil

if not cython.compiled:
    from .._base.arrays import Bytes, Ints
    from .._base.kinds import Flag, Long, Void
    from .holders import Holders
    from .kinds import Ref
    from .store import ClauseStore
    from .substitution import Substitution


@final
@cclass
class Account:
    """For each step: `begin`, `settle` the named clauses, and `finish`."""

    store: ClauseStore
    holders: Holders
    witness: Substitution
    owed: Long  # no less than the spoiled literals in the live clauses that are not settled
    is_settled: Bytes  # by a third of a clause's place, as each takes three words or more
    settled: Ints
    found: Ints

    def __init__(self, holders: Holders, witness: Substitution) -> None:
        self.store = holders.store
        self.holders = holders
        self.witness = witness
        self.owed = 0
        self.is_settled = Bytes()
        self.settled = Ints()
        self.found = Ints()

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def begin(self, occurrences: Ints) -> Void:
        self.is_settled.resize(max(self.is_settled.size, self.store.arena.size // 3 + 1), 0)
        self.owed = 0
        for i in range(self.witness.spoiled.size):
            self.owed += occurrences.at[self.witness.spoiled.at[i]]

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def settle(self, ref: Ref) -> Flag:
        """Take a live clause off the account; false if it was off already."""
        if self.is_settled.at[ref // 3] != 0:
            return False
        self.is_settled.at[ref // 3] = 1
        self.settled.push(ref)
        spoiled: Long = 0
        for i in range(ref, ref + self.store.size(ref)):
            spoiled += self.witness.spoils(self.store.arena.at[i])
        self.owed -= spoiled
        return True

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def finish(self, unsettled: Ints) -> Void:
        """List the clauses that are spoiled and not yet settled."""
        unsettled.size = 0
        for i in range(self.witness.spoiled.size):
            if self.owed != 0:
                self.holders.collect(self.witness.spoiled.at[i], self.found)
                for k in range(self.found.size):
                    if self.settle(self.found.at[k]):
                        unsettled.push(self.found.at[k])
        for i in range(self.settled.size):
            self.is_settled.at[self.settled.at[i] // 3] = 0
        self.settled.size = 0
