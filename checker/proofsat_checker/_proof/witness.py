"""The witness of an SR step (Codel, Avigad and Heule), and the clauses that it may break.

A witness maps each literal to true, false or a literal, and negations to negations. Read through
it, a model of the live clauses that falsifies the lemma becomes a model of both, if the image of
every clause, and of the lemma, follows from the live clauses and the negated lemma. That is plain
for a clause that is satisfied or unchanged, so only those with a *spoiled* literal need a look:
one whose image is neither true nor itself.

A step may name those clauses in any order. lsr-check wants every changed clause that is not
satisfied named, by rising id: it refuses another order in a RAT step, and is quadratic otherwise.
"""

import cython
from cython import cclass, cfunc, declare, exceptval, final, inline, nogil

if not cython.compiled:
    from .._base.arrays import Bytes, Ints
    from .._base.kinds import Flag, Long, Void
    from .holders import Holders
    from .kinds import Lit, Ref
    from .store import ClauseStore

# No variable has these two literals, and each is the other's negation.
TRUE = declare(Lit, 0)
FALSE = declare(Lit, 1)


@final
@cclass
class Witness:
    """Counts the occurrences of spoiled literals, so that it seldom has to search for them."""

    store: ClauseStore
    holders: Holders
    images: Ints  # by literal; the identity between steps
    domain: Ints  # one literal of each variable that is set or mapped
    owed: Long  # occurrences of spoiled literals in the live clauses that are not settled
    is_settled: Bytes  # by a third of a clause's place, as each takes three words or more
    settled: Ints
    found: Ints

    def __init__(self, store: ClauseStore, holders: Holders) -> None:
        self.store = store
        self.holders = holders
        self.images = Ints()
        self.domain = Ints()
        self.owed = 0
        self.is_settled = Bytes()
        self.settled = Ints()
        self.found = Ints()

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def grow(self, limit: Long) -> Void:
        for lit in range(self.images.size, limit):
            self.images.push(lit)

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def send(self, lit: Lit, image: Lit) -> Void:
        """The last image of a variable counts. It may then be twice in `domain`."""
        self.domain.push(lit)
        self.images.at[lit] = image
        self.images.at[lit ^ 1] = image ^ 1

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def spoils(self, lit: Lit) -> Flag:
        image = self.images.at[lit]
        return (image != lit) & (image != TRUE)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def open_account(self, occurrences: Ints) -> Void:
        """Owe every spoiled literal. A repeat in `domain` only makes the search certain."""
        self.is_settled.resize(max(self.is_settled.size, self.store.arena.size // 3 + 1), 0)
        self.owed = 0
        for i in range(self.domain.size):
            for lit in range(self.domain.at[i] & -2, (self.domain.at[i] | 1) + 1):
                self.owed += self.spoils(lit) * occurrences.at[lit]

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def settle(self, ref: Ref) -> Flag:
        """Take a live clause off the account; false if it was off already."""
        if self.is_settled.at[ref // 3]:
            return False
        self.is_settled.at[ref // 3] = 1
        self.settled.push(ref)
        spoiled: Long = 0
        for i in range(ref, ref + self.store.size(ref)):
            spoiled += self.spoils(self.store.arena.at[i])
        self.owed -= spoiled
        return True

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def collect_unsettled(self, unsettled: Ints) -> Void:
        """List the clauses that are spoiled, not satisfied and not yet settled."""
        for i in range(self.domain.size):
            if self.images.at[self.domain.at[i]] == TRUE:
                self.settle_holders(self.domain.at[i], unsettled)
        unsettled.size = 0  # those were satisfied
        for i in range(self.domain.size):
            for lit in range(self.domain.at[i] & -2, (self.domain.at[i] | 1) + 1):
                if self.spoils(lit):
                    self.settle_holders(lit, unsettled)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def settle_holders(self, lit: Lit, newly_settled: Ints) -> Void:
        if self.owed != 0:
            self.holders.collect(lit, self.found)
            for i in range(self.found.size):
                if self.settle(self.found.at[i]):
                    newly_settled.push(self.found.at[i])

    @cfunc
    @nogil
    @exceptval(check=False)
    def clear(self) -> Void:
        for i in range(self.settled.size):
            self.is_settled.at[self.settled.at[i] // 3] = 0
        for i in range(self.domain.size):
            lit = self.domain.at[i]
            self.images.at[lit] = lit
            self.images.at[lit ^ 1] = lit ^ 1
        self.settled.size = self.domain.size = 0
