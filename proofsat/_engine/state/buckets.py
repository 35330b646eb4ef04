"""A priority queue for small whole ranks, with every operation in constant time.

Of equals the latest comes first, which keeps the work on a large formula in the cache.
"""

import cython
from cython import cclass, cfunc, declare, exceptval, final, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Ints
    from proofsat_checker._base.kinds import Flag, Int, Long, Void

LAST_RANK = declare(Long, 4095)  # which all higher ones count as


@final
@cclass
class Buckets:
    """Each rank has a doubly linked list of items, which are numbered from 1."""

    firsts: Ints  # by rank
    nodes: Ints  # by item, three words: the one before, the one after, and its rank plus 1, or 0
    lowest: Long  # no item has a lower rank
    size: Long

    def __init__(self) -> None:
        self.firsts = Ints()
        self.nodes = Ints()
        self.lowest = self.size = 0

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def grow(self, count: Long) -> Void:
        self.firsts.resize(LAST_RANK + 1, 0)
        self.nodes.resize(3 * (count + 1), 0)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def discard(self) -> Void:
        """Empty it and give back the memory. `grow` must come before the next use."""
        self.firsts.discard()
        self.nodes.discard()
        self.lowest = self.size = 0

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def has(self, item: Long) -> Flag:
        return self.nodes.at[3 * item + 2] != 0

    @cfunc
    @nogil
    @exceptval(check=False)
    def put(self, item: Long, rank: Long) -> Void:
        """Insert an item, or change its rank."""
        nodes = self.nodes.at
        rank = min(rank, LAST_RANK)
        if nodes[3 * item + 2] != rank + 1:
            if self.has(item):
                self.remove(item)
            after: Long = self.firsts.at[rank]
            nodes[3 * after] = self.firsts.at[rank] = item
            nodes[3 * item], nodes[3 * item + 1], nodes[3 * item + 2] = 0, after, rank + 1
            self.lowest = min(self.lowest, rank)
            self.size += 1

    @cfunc
    @nogil
    @exceptval(check=False)
    def pop(self) -> Int:
        """Take out an item of the lowest rank. There must be one."""
        while self.firsts.at[self.lowest] == 0:
            self.lowest += 1
        item = self.firsts.at[self.lowest]
        self.remove(item)
        return item

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def remove(self, item: Long) -> Void:
        nodes = self.nodes.at
        before: Long = nodes[3 * item]
        after: Long = nodes[3 * item + 1]
        nodes[3 * after] = before
        if before != 0:
            nodes[3 * before + 1] = after
        else:
            self.firsts.at[nodes[3 * item + 2] - 1] = after
        nodes[3 * item + 2] = 0
        self.size -= 1
