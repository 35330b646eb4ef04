"""For each literal, the clauses to visit when it becomes false.

All lists live in one pool. A full list moves to the pool's end with twice the room; the holes it
leaves go when the lists are rebuilt. A watch carries a blocking literal of its clause: while that
is true the clause is not read. In a binary clause it is the other literal, so these propagate
without touching the arena.
"""

import cython
from cython import cclass, cfunc, exceptval, final, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Ints, Longs
    from proofsat_checker._base.kinds import Flag, Int, Long, Void

    from .arena import Arena
    from .kinds import ClauseRef, Lit, Watch


@cfunc
@inline
@nogil
@exceptval(check=False)
def make_watch(ref: ClauseRef, blocker: Lit, binary: Flag) -> Watch:
    wide: Watch = ref
    return wide << 32 | blocker << 1 | binary


@cfunc
@inline
@nogil
@exceptval(check=False)
def clause_of(watch: Watch) -> ClauseRef:
    return watch >> 32


@cfunc
@inline
@nogil
@exceptval(check=False)
def blocker_of(watch: Watch) -> Lit:
    return (watch & 0x7FFFFFFF) >> 1


@cfunc
@inline
@nogil
@exceptval(check=False)
def is_binary(watch: Watch) -> Flag:
    return watch & 1 != 0


@final
@cclass
class Watches:
    pool: Longs
    spans: Ints  # for each literal: where its list starts and ends in the pool
    limits: Ints  # for each literal: where its room ends

    def __init__(self) -> None:
        self.pool = Longs()
        self.spans = Ints()
        self.limits = Ints()

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def grow(self, count: Int) -> Void:
        self.spans.resize(4 * (count + 1), 0)
        self.limits.resize(2 * (count + 1), 0)

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def start(self, lit: Lit) -> Long:
        return self.spans.at[2 * lit]

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def end(self, lit: Lit) -> Long:
        return self.spans.at[2 * lit + 1]

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def set_end(self, lit: Lit, end: Long) -> Void:
        self.spans.at[2 * lit + 1] = end

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def push(self, lit: Lit, watch: Watch) -> Void:
        """This may move the pool."""
        if self.end(lit) == self.limits.at[lit]:
            self.relocate(lit, 2 * (self.end(lit) - self.start(lit)) + 2)
        end = self.end(lit)
        self.pool.at[end] = watch
        self.set_end(lit, end + 1)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def relocate(self, lit: Lit, room: Long) -> Void:
        start = self.pool.size
        if start + room > 0x7FFFFFFF:
            raise MemoryError("the watch lists outgrew their pool of 16 GiB")
        self.pool.reserve(start + room + 1)  # a prefetch may name the place after the last
        self.pool.size = start + room
        old_start = self.start(lit)
        count = self.end(lit) - old_start
        for i in range(count):
            self.pool.at[start + i] = self.pool.at[old_start + i]
        self.spans.at[2 * lit] = start
        self.set_end(lit, start + count)
        self.limits.at[lit] = start + room

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def attach(self, arena: Arena, ref: ClauseRef) -> Void:
        first = arena.lit(ref, 0)
        second = arena.lit(ref, 1)
        binary: Flag = arena.size(ref) == 2
        self.push(first, make_watch(ref, second, binary))
        self.push(second, make_watch(ref, first, binary))

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def attach_from(self, arena: Arena, index: Long) -> Void:
        """Watch `arena.clauses[index:]`, binary clauses first as they are cheapest to visit."""
        for i in range(index, arena.clauses.size):
            ref = arena.clauses.at[i]
            if arena.size(ref) == 2 and not arena.is_garbage(ref):
                self.attach(arena, ref)
        for i in range(index, arena.clauses.size):
            ref = arena.clauses.at[i]
            if arena.size(ref) > 2 and not arena.is_garbage(ref):
                self.attach(arena, ref)

    @cfunc
    @nogil
    @exceptval(check=False)
    def drop_from(self, first: ClauseRef) -> Void:
        """Drop the watches of `first` and of every clause after it."""
        pool = self.pool.at
        for lit in range(2, self.limits.size):
            kept: Long = self.start(lit)
            for i in range(self.start(lit), self.end(lit)):
                watch = pool[i]
                pool[kept] = watch
                kept += clause_of(watch) < first
            self.set_end(lit, kept)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def rebuild(self, arena: Arena) -> Void:
        """Drop every list, and watch every clause in a pool without holes."""
        needs = self.limits.at
        for lit in range(self.limits.size):
            needs[lit] = 0
            self.set_end(lit, self.start(lit))
        for i in range(arena.clauses.size):
            ref = arena.clauses.at[i]
            needs[arena.lit(ref, 0)] += 1
            needs[arena.lit(ref, 1)] += 1
        self.pool.size = 0
        for lit in range(self.limits.size):
            self.relocate(lit, needs[lit] + (needs[lit] + 3) // 4)
        self.attach_from(arena, 0)
