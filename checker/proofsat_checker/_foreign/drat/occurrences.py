"""Finds the clauses that hold a given literal, such as the candidates of a RAT step."""

import cython
from cython import cclass, cfunc, exceptval, final, inline, nogil

if not cython.compiled:
    from ..._base.arrays import Ints
    from ..._base.kinds import Flag, Long, Void
    from ..._inference.kinds import Lit, Ref
    from ..._inference.literals import Literals
    from .clauses import Clauses
    from .lists import Lists


@final
@cclass
class Occurrences:
    """Occurrence lists that exist only while steps keep asking for them.

    While `allowance` is positive, each active clause (each active core clause, if `core_only`) is
    in the list of each of its literals. Keeping that up spends the allowance, which is what a
    rebuild costs, so a proof with few such steps pays for few lists.
    """

    literals: Literals
    clauses: Clauses
    lists: Lists
    core_only: Flag
    allowance: Long

    def __init__(self, literals: Literals, clauses: Clauses) -> None:
        self.literals = literals
        self.clauses = clauses
        self.lists = Lists()
        self.core_only = False
        self.allowance = 0

    @cfunc
    @nogil
    @exceptval(check=False)
    def restrict_to_core(self) -> Void:
        self.core_only = True
        self.allowance = 0

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def note(self, ref: Ref) -> Void:
        """Must be told of each clause that becomes active, or core if `core_only`."""
        if self.allowance > 0:
            self.allowance -= self.clauses.size(ref)
            self.enter(ref)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def collect(self, lit: Lit, found: Ints) -> Void:
        """Put the clauses that hold `lit` in `found`."""
        self.update()
        found.size = 0
        start = self.lists.start(lit)
        for i in range(start, self.lists.end(lit)):
            ref = self.lists.pool.at[i]
            if self.clauses.is_active(ref):
                self.lists.pool.at[start + found.size] = ref
                found.push(ref)
        self.lists.set_end(lit, start + found.size)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def count(self, lit: Lit) -> Long:
        """The length of a list, which may still hold inactive clauses."""
        self.update()
        return self.lists.end(lit) - self.lists.start(lit)

    @cfunc
    @nogil
    @exceptval(check=False)
    def active_at(self, lit: Lit, rank: Long) -> Ref:
        """For a walk down from `count`. An inactive clause gives 0, and its place to the last."""
        pool = self.lists.pool.at
        place = self.lists.start(lit) + rank
        if self.clauses.is_active(pool[place]):
            return pool[place]
        self.lists.set_end(lit, self.lists.end(lit) - 1)
        pool[place] = pool[self.lists.end(lit)]
        return 0

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def update(self) -> Void:
        if self.allowance <= 0:
            self.rebuild()
        self.lists.cover(self.literals.limit())

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def rebuild(self) -> Void:
        self.lists.clear()
        self.allowance = self.clauses.pivots.size + self.literals.limit()
        ref: Ref = self.clauses.first()
        while ref != 0:
            if self.clauses.is_active(ref) and (self.clauses.is_core(ref) or not self.core_only):
                self.allowance += self.clauses.size(ref)
                self.enter(ref)
            ref = self.clauses.after(ref)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def enter(self, ref: Ref) -> Void:
        self.lists.cover(self.literals.limit())
        for i in range(ref, self.clauses.end(ref)):
            place = self.lists.extend(self.clauses.lit(i), 1)
            self.lists.pool.at[place] = ref
