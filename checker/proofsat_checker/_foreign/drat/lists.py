"""A growable list of integers for each literal."""

import cython
from cython import cclass, cfunc, exceptval, final, inline, nogil

if not cython.compiled:
    from ..._base.arrays import Ints
    from ..._base.kinds import Int, Long, Void, prefetch


@final
@cclass
class Lists:
    """All lists share one pool. A full list moves to the pool's end, with twice the room.

    `extend` may move the pool, but it never changes the places of any other list.
    """

    pool: Ints
    bounds: Ints  # by literal, four words: start, end, end of its room, and a tag for its user

    def __init__(self) -> None:
        self.pool = Ints()
        self.bounds = Ints()

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def cover(self, limit: Long) -> Void:
        """Provide lists for the literals below `limit`."""
        self.bounds.resize(4 * limit, 0)

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def start(self, lit: Long) -> Int:
        return self.bounds.at[4 * lit]

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def end(self, lit: Long) -> Int:
        return self.bounds.at[4 * lit + 1]

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def set_end(self, lit: Long, end: Int) -> Void:
        self.bounds.at[4 * lit + 1] = end

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def tag(self, lit: Long) -> Int:
        return self.bounds.at[4 * lit + 3]

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def set_tag(self, lit: Long, tag: Int) -> Void:
        self.bounds.at[4 * lit + 3] = tag

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def fetch_bounds(self, lit: Long) -> Void:
        """Hint that a list will be read before long."""
        prefetch(cython.address(self.bounds.at[4 * lit]))

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def fetch_end(self, lit: Long) -> Void:
        """Hint that a list is about to be read backwards."""
        for back in range(2, 48, 16):
            prefetch(cython.address(self.pool.at[max(self.end(lit) - back, 0)]))

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def extend(self, lit: Long, count: Int) -> Int:
        """Lengthen a list by one or two unset words, and return the place of the first."""
        if self.end(lit) + count > self.bounds.at[4 * lit + 2]:
            self.relocate(lit)
        place = self.end(lit)
        self.set_end(lit, place + count)
        return place

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def relocate(self, lit: Long) -> Void:
        old = self.start(lit)
        size: Long = self.end(lit) - old
        new = self.pool.size
        limit: Long = new + max(2 * size, 4)
        if limit >= 0x7FFFFFF0:
            raise MemoryError
        self.pool.reserve(limit)
        self.pool.size = limit
        for i in range(size):
            self.pool.at[new + i] = self.pool.at[old + i]
        self.bounds.at[4 * lit] = new
        self.bounds.at[4 * lit + 1] = new + size
        self.bounds.at[4 * lit + 2] = limit

    @cfunc
    @nogil
    @exceptval(check=False)
    def clear(self) -> Void:
        """Drop every list."""
        self.pool.size = 0
        self.bounds.size = 0
