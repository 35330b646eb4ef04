"""Adds and removes watches. A watch is two words in a list; the second names its clause.

Searching a long list for each watch that leaves it would take quadratic time. So a watch that is
not near the end is only noted as dropped, and the list is swept before it is next read in full.
"""

import cython
from cython import cclass, cfunc, declare, exceptval, final, inline, nogil

if not cython.compiled:
    from ..._base.arrays import Ints
    from ..._base.kinds import Int, Long, Void
    from ..._base.maps import LongMap
    from ..._inference.kinds import Lit
    from .lists import Lists

NEAR = declare(Long, 512)  # words


@cfunc
@inline
@nogil
def push_watch(lists: Lists, lit: Lit, other: Lit, entry: Int) -> Void:
    place = lists.extend(lit, 2)
    lists.pool.at[place] = other
    lists.pool.at[place + 1] = entry


@cfunc
@inline
@nogil
@exceptval(check=False)
def remove_watch(lists: Lists, lit: Lit, place: Long) -> Void:
    """The list's last watch takes its place."""
    last: Long = lists.end(lit) - 2
    lists.pool.at[place] = lists.pool.at[last]
    lists.pool.at[place + 1] = lists.pool.at[last + 1]
    lists.set_end(lit, last)


@final
@cclass
class Dropped:
    """The watches that are yet to be swept out. A list's tag is its latest note, or 0."""

    entries: Ints  # by note: the watch's second word
    earlier: Ints  # by note: the one before it for the same list, or 0
    copies: LongMap  # during a sweep, by clause: how many of its watches must go

    def __init__(self) -> None:
        self.entries = Ints()
        self.entries.push(0)
        self.earlier = Ints()
        self.earlier.push(0)
        self.copies = LongMap()

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def drop(self, lists: Lists, lit: Lit, entry: Int) -> Long:
        """Drop a watch that is in the list, and return how many words were searched."""
        pool = lists.pool.at
        last: Long = lists.end(lit) - 2
        stop: Long = max(lists.start(lit), last - NEAR)
        i: Long = last
        while i > stop and pool[i + 1] != entry:
            i -= 2
        if pool[i + 1] == entry:
            remove_watch(lists, lit, i)
        else:
            if self.entries.size >= 0x7FFFFFF0:
                raise MemoryError
            self.earlier.push(lists.tag(lit))
            lists.set_tag(lit, self.entries.size)
            self.entries.push(entry)
        return last - i

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def sweep(self, lists: Lists, lit: Lit) -> Void:
        """A clause that was dropped and watched again is there twice, and either copy will do."""
        note: Int = lists.tag(lit)
        while note != 0:
            ref: Long = abs(self.entries.at[note])
            self.copies.put(ref, self.copies.get(ref) + 1)
            note = self.earlier.at[note]
        lists.set_tag(lit, 0)
        for i in range(lists.end(lit) - 2, lists.start(lit) - 2, -2):
            ref = abs(lists.pool.at[i + 1])
            if self.copies.get(ref) != 0:
                self.copies.put(ref, self.copies.get(ref) - 1)
                remove_watch(lists, lit, i)
        self.copies.clear()
