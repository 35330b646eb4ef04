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
    open: Longs  # in a batch of propagation: a false literal, and the place of one of its watches
    binaries: Longs  # the open watches of binary clauses

    def __init__(self) -> None:
        self.pool = Longs()
        self.spans = Ints()
        self.limits = Ints()
        self.open = Longs()
        self.binaries = Longs()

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
    @inline
    @nogil
    @exceptval(check=False)
    def take(self, lit: Lit, place: Long) -> Watch:
        """Remove a watch from its list. The last one takes its place."""
        watch = self.pool.at[place]
        last = self.end(lit) - 1
        self.pool.at[place] = self.pool.at[last]
        self.set_end(lit, last)
        return watch

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def relocate(self, lit: Lit, room: Long) -> Void:
        start = self.pool.size
        if start + room > 0x7FFFFFFF:
            raise MemoryError("the watch lists outgrew their pool of 16 GiB")
        self.pool.reserve(start + room)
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
    @exceptval(check=False)
    def detach(self, arena: Arena, ref: ClauseRef) -> Void:
        pool = self.pool.at
        for side in range(2):
            lit = arena.lit(ref, side)
            kept: Long = self.start(lit)
            for i in range(self.start(lit), self.end(lit)):
                watch = pool[i]
                pool[kept] = watch
                kept += clause_of(watch) != ref
            self.set_end(lit, kept)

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
        self.clear(self.limits.size)
        needs = self.limits.at
        for i in range(arena.clauses.size):
            ref = arena.clauses.at[i]
            needs[arena.lit(ref, 0)] += 1
            needs[arena.lit(ref, 1)] += 1
        self.lay_out()
        self.attach_from(arena, 0)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def list_occurrences(self, arena: Arena) -> Void:
        """Use the lists to hold every irredundant clause under each of its literals instead."""
        self.clear(self.limits.size)
        needs = self.limits.at
        for i in range(arena.clauses.size):
            ref = arena.clauses.at[i]
            for k in range(arena.size(ref) if arena.is_irredundant(ref) else 0):
                needs[arena.lit(ref, k)] += 1
        self.lay_out()
        for i in range(arena.clauses.size):
            if arena.is_irredundant(arena.clauses.at[i]):
                self.connect(arena, arena.clauses.at[i])

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def connect(self, arena: Arena, ref: ClauseRef) -> Void:
        """List a clause under each of its literals."""
        if arena.size(ref) == 2:
            self.attach(arena, ref)
        else:
            for i in range(arena.size(ref)):
                self.push(arena.lit(ref, i), make_watch(ref, 0, False))

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def count(self, lit: Lit) -> Long:
        return self.end(lit) - self.start(lit)

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def clause_at(self, place: Long) -> ClauseRef:
        return clause_of(self.pool.at[place])

    @cfunc
    @nogil
    @exceptval(check=False)
    def clear(self, lit_limit: Long) -> Void:
        """Empty the pool. No literal from `lit_limit` on may have a list."""
        self.pool.size = 0
        for lit in range(lit_limit):
            self.spans.at[2 * lit] = self.spans.at[2 * lit + 1] = self.limits.at[lit] = 0

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def lay_out(self) -> Void:
        """Give each empty list room for as many entries as `limits` says, and a few more."""
        needs = self.limits.at
        for lit in range(self.limits.size):
            self.relocate(lit, needs[lit] + (needs[lit] + 3) // 4)
