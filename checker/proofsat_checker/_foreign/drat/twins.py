"""Finds the clause that is another's image. A symmetry has one for each, and so needs no search."""

import cython
from cython import cclass, cfunc, exceptval, final, nogil

if not cython.compiled:
    from ..._base.arrays import Bytes, Ints
    from ..._base.kinds import Flag, Long, Void
    from ..._base.maps import LongMap
    from ..._inference.kinds import Ref
    from .clauses import Clauses
    from .lookup import scatter


@final
@cclass
class Twins:
    """It may miss a clause, but what it finds is checked."""

    clauses: Clauses
    by_key: LongMap  # by a hash of the literals that ignores their order
    last: Ref  # the clauses up to here are entered
    marks: Bytes  # by literal; all 0 between calls

    def __init__(self, clauses: Clauses) -> None:
        self.clauses = clauses
        self.by_key = LongMap()
        self.last = 0
        self.marks = Bytes()

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def catch_up(self, lemma: Ref, limit: Long) -> Void:
        """Enter the clauses up to this one. Their literals are below `limit`."""
        self.marks.resize(limit, 0)
        while self.last < lemma:
            self.last = self.clauses.after(self.last) if self.last != 0 else self.clauses.first()
            key: Long = 1
            for i in range(self.last, self.clauses.end(self.last)):
                key += scatter(self.clauses.lit(i))
            if self.clauses.is_active(self.last) or self.by_key.get(key) == 0:
                self.by_key.put(key, self.last)

    @cfunc
    @nogil
    @exceptval(check=False)
    def find(self, lits: Ints) -> Ref:
        """An active clause that has no literal but these, or 0."""
        key: Long = 1
        for i in range(lits.size):
            key += scatter(lits.at[i])
        twin: Ref = self.by_key.get(key)
        return twin if twin != 0 and self.clauses.is_active(twin) and self.fits(twin, lits) else 0

    @cfunc
    @nogil
    @exceptval(check=False)
    def fits(self, ref: Ref, lits: Ints) -> Flag:
        for i in range(lits.size):
            self.marks.at[lits.at[i]] = 1
        fits: Flag = True
        for i in range(ref, self.clauses.end(ref)):
            fits &= self.marks.at[self.clauses.lit(i)] != 0
        for i in range(lits.size):
            self.marks.at[lits.at[i]] = 0
        return fits
