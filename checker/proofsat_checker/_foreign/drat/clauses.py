"""Every clause of the formula and the proof, kept to the end for the backward pass."""

import cython
from cython import cclass, cfunc, exceptval, final, inline, nogil

if not cython.compiled:
    from ..._base.arrays import Ints
    from ..._base.kinds import Flag, Int, Long, Void, prefetch
    from ..._inference.kinds import Lit, Ref


@final
@cclass
class Clauses:
    """Clauses end to end in one arena, without repeated literals. None ever moves.

    Three words precede each: where the last search for a watch ended; its index, shifted left over
    three flags; and its size. Indexes count from 0, and the input clauses come first.
    """

    arena: Ints
    pivots: Ints  # by index: the literal written first, as propagation reorders them

    def __init__(self) -> None:
        self.arena = Ints()
        self.pivots = Ints()

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def add(self, lits: Ints) -> Ref:
        ref = self.arena.size + 3
        if ref + lits.size >= 0x7FFFFFF0 or self.pivots.size >= 1 << 28:
            raise MemoryError
        self.arena.reserve(ref + lits.size + 14)  # `fetch` looks ahead
        arena = self.arena.at
        arena[ref - 3] = 2
        arena[ref - 2] = self.pivots.size << 3
        arena[ref - 1] = lits.size
        for i in range(lits.size):
            arena[ref + i] = lits.at[i]
        self.arena.size = ref + lits.size
        self.pivots.push(lits.at[0] if lits.size else 0)
        return ref

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def fetch(self, ref: Ref) -> Void:
        """Hint that a clause is about to be read: its first two cache lines."""
        prefetch(cython.address(self.arena.at[ref - 3]))
        prefetch(cython.address(self.arena.at[ref + 13]))

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def first(self) -> Ref:
        """The first clause, or 0."""
        return 3 if self.arena.size else 0

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def after(self, ref: Ref) -> Ref:
        """The next clause, or 0."""
        end = self.end(ref)
        return end + 3 if end < self.arena.size else 0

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
    def end(self, ref: Ref) -> Int:
        return ref + self.size(ref)

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def lit(self, place: Long) -> Lit:
        """The literal at a place from `ref` up to `end(ref)`."""
        return self.arena.at[place]

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def index(self, ref: Ref) -> Int:
        return self.arena.at[ref - 2] >> 3

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def pivot(self, ref: Ref) -> Lit:
        return self.pivots.at[self.index(ref)]

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def search_start(self, ref: Ref) -> Int:
        return ref + self.arena.at[ref - 3]

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def set_search_start(self, ref: Ref, place: Int) -> Void:
        self.arena.at[ref - 3] = place - ref

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def is_active(self, ref: Ref) -> Flag:
        """Whether the clause is in the formula at the current point of the proof."""
        return self.arena.at[ref - 2] & 1 != 0

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def set_active(self, ref: Ref, active: Flag) -> Void:
        self.arena.at[ref - 2] = self.arena.at[ref - 2] & ~1 | active

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def is_core(self, ref: Ref) -> Flag:
        """Whether the refutation is known to use the clause."""
        return self.arena.at[ref - 2] & 2 != 0

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def set_core(self, ref: Ref) -> Void:
        self.arena.at[ref - 2] = self.arena.at[ref - 2] | 2

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def had_repeats(self, ref: Ref) -> Flag:
        """Whether the clause was written with a literal twice."""
        return self.arena.at[ref - 2] & 4 != 0

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def set_had_repeats(self, ref: Ref) -> Void:
        self.arena.at[ref - 2] = self.arena.at[ref - 2] | 4
