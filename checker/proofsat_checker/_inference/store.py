"""The live clauses of a hinted proof."""

import cython
from cython import cclass, cfunc, exceptval, final, inline, nogil

if not cython.compiled:
    from .._base.arrays import Ints
    from .._base.kinds import Flag, Int, Long, Void
    from .index import ClauseIndex
    from .kinds import Lit, Ref


@final
@cclass
class ClauseStore:
    """Clauses end to end in one arena, each after three words: its id in halves, and its size.

    A deleted clause has id 0 until the arena is compacted. Only `remove` moves clauses.
    """

    arena: Ints
    index: ClauseIndex
    garbage: Long  # words that deleted clauses take up
    compactions: Long

    def __init__(self) -> None:
        self.arena = Ints()
        self.index = ClauseIndex()
        self.garbage = self.compactions = 0

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def size(self, ref: Ref) -> Int:
        return self.arena.at[ref - 1]

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def id_of(self, ref: Ref) -> Long:
        high: Long = self.arena.at[ref - 3]
        return high << 31 | self.arena.at[ref - 2]

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def first(self) -> Ref:
        """The first clause, live or not, or 0."""
        return 3 if self.arena.size else 0

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def after(self, ref: Ref) -> Ref:
        """The next clause, live or not, or 0."""
        end = ref + self.size(ref)
        return end + 3 if end < self.arena.size else 0

    @cfunc
    @nogil
    @exceptval(check=False)
    def holds(self, ref: Ref, lit: Lit) -> Flag:
        found: Flag = False
        for i in range(ref, ref + self.size(ref)):
            found |= self.arena.at[i] == lit
        return found

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def add(self, clause_id: Long, lits: Ints) -> Void:
        ref = self.arena.size + 3
        if ref + lits.size >= 0x7FFFFFF0:
            raise MemoryError
        self.arena.reserve(ref + lits.size + 1)
        arena = self.arena.at
        arena[ref - 3] = clause_id >> 31
        arena[ref - 2] = clause_id & 0x7FFFFFFF
        arena[ref - 1] = lits.size
        for i in range(lits.size):
            arena[ref + i] = lits.at[i]
        self.arena.size = ref + lits.size
        self.index.add(clause_id, ref)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def remove(self, ref: Ref) -> Void:
        self.index.remove(self.id_of(ref))
        self.arena.at[ref - 3] = 0
        self.arena.at[ref - 2] = 0
        self.garbage += 3 + self.size(ref)
        quarter = self.arena.size // 4
        if self.garbage > quarter + min(quarter, 1 << 20):  # a small arena may be half garbage
            self.compact()

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def compact(self) -> Void:
        arena = self.arena.at
        end: Long = 0
        ref: Ref = self.first()
        while ref != 0:
            following: Ref = self.after(ref)
            if self.id_of(ref) != 0:
                self.index.move(self.id_of(ref), end + 3)
                for i in range(ref - 3, ref + self.size(ref)):
                    arena[end] = arena[i]
                    end += 1
            ref = following
        self.arena.size = end
        self.arena.trim_if_sparse()
        self.garbage = 0
        self.compactions += 1
