"""Finds a clause by its id, which is the most frequent thing that a hinted checker does."""

import cython
from cython import cclass, cfunc, exceptval, final, inline, nogil

if not cython.compiled:
    from .._base.arrays import Ints
    from .._base.kinds import Long, Void
    from .._base.maps import LongMap
    from .kinds import Ref


@final
@cclass
class ClauseIndex:
    """Maps positive ids to clauses, in memory that follows the live ones. Rising ids are fastest.

    Ids from `base` on index a plain table. When that grows too long for the number of live
    clauses, its older part moves to a hash table.
    """

    count: Long
    base: Long
    recent: Ints
    older: LongMap

    def __init__(self) -> None:
        self.count = 0
        self.base = 0
        self.recent = Ints()
        self.older = LongMap()

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def get(self, clause_id: Long) -> Ref:
        """The clause with this id, or 0. The id is not negative."""
        offset = clause_id - self.base
        if offset < 0:
            return self.older.get(clause_id)
        return self.recent.at[offset] if offset < self.recent.size else 0

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def add(self, clause_id: Long, ref: Ref) -> Void:
        """Enter an id that is not live."""
        if clause_id < self.base + self.recent.size:
            self.move(clause_id, ref)
        else:
            self.append(clause_id, ref)
        self.count += 1

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def append(self, clause_id: Long, ref: Ref) -> Void:
        span: Long = 32 * self.count + (1 << 18)
        if clause_id - self.base - self.recent.size > 1024:
            self.slide(clause_id)
        elif clause_id - self.base > span:
            self.slide(clause_id - span // 2)
        self.recent.resize(clause_id - self.base, 0)
        self.recent.push(ref)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def move(self, clause_id: Long, ref: Ref) -> Void:
        """Point an id that is not beyond the table at a new place."""
        if clause_id < self.base:
            self.older.put(clause_id, ref)
        else:
            self.recent.at[clause_id - self.base] = ref

    @cfunc
    @nogil
    @exceptval(check=False)
    def remove(self, clause_id: Long) -> Void:
        """Forget a live id."""
        if clause_id < self.base:
            self.older.remove(clause_id)
        else:
            self.recent.at[clause_id - self.base] = 0
        self.count -= 1

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def slide(self, base: Long) -> Void:
        """Start the table at a later id."""
        recent = self.recent.at
        leaving: Long = min(base - self.base, self.recent.size)
        for i in range(leaving):
            if recent[i] != 0:
                self.older.put(self.base + i, recent[i])
        self.recent.size -= leaving
        for i in range(self.recent.size):
            recent[i] = recent[leaving + i]
        self.recent.trim_if_sparse()
        self.base = base
