"""Unit propagation with two watched literals that prefers core clauses.

Preferring the clauses that the refutation already uses keeps the core small, and with it the
number of lemmas to check (Heule, Hunt and Wetzler). The two kinds have separate watch lists, as in
Lammich's GRAT.
"""

import cython
from cython import cclass, cfunc, exceptval, final, inline, nogil

if not cython.compiled:
    from .._base.arrays import Bytes, Ints
    from .._base.kinds import Flag, Int, Long, Void, prefetch
    from .._proof.kinds import Lit, Ref
    from .clauses import Clauses
    from .lists import Lists
    from .watches import Dropped, push_watch


@final
@cclass
class Propagator:
    """The trail, and the watches of the active clauses.

    Each literal on the trail is an assumption, with reason 0, or has as its reason an active clause
    whose other literals were false before it. A clause watches its first two literals. A watch is
    two words: another literal of the clause, and the clause, negated if it is binary.
    """

    clauses: Clauses
    core: Lists
    rest: Lists
    dropped: Dropped
    values: Bytes  # by literal: 1 if true, -1 if false, else 0
    reasons: Ints  # by variable
    positions: Ints  # by variable: where it is on the trail
    trail: Ints  # with a 0 where a literal was taken from the middle
    gaps: Long  # no fewer than there are of those
    core_head: Long  # the literals before it have been propagated over core clauses
    rest_head: Long  # the same for the other clauses
    pending: Ints  # the places of the watches that are about to be visited
    ticks: Long  # a measure of the work done

    def __init__(self, clauses: Clauses) -> None:
        self.clauses = clauses
        self.core = Lists()
        self.rest = Lists()
        self.dropped = Dropped()
        self.values = Bytes()
        self.reasons = Ints()
        self.positions = Ints()
        self.trail = Ints()
        self.pending = Ints()
        self.ticks = self.gaps = 0
        self.rewind(0)

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def cover(self, limit: Long) -> Void:
        """Make room for the literals below `limit`."""
        if limit > self.values.size:
            self.values.resize(limit, 0)
            self.reasons.resize(limit // 2, 0)
            self.positions.resize(limit // 2, 0)
            self.trail.reserve(limit // 2 + self.gaps)
            self.core.cover(limit)
            self.rest.cover(limit)

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def value(self, lit: Lit) -> Int:
        return self.values.at[lit]

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def reason(self, lit: Lit) -> Ref:
        return self.reasons.at[lit >> 1]

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def set_reason(self, lit: Lit, reason: Ref) -> Void:
        self.reasons.at[lit >> 1] = reason

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def position(self, lit: Lit) -> Int:
        return self.positions.at[lit >> 1]

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def assign(self, lit: Lit, reason: Ref) -> Void:
        size = self.trail.size
        self.reasons.at[lit >> 1] = reason
        self.positions.at[lit >> 1] = size
        self.trail.at[size] = lit
        self.trail.size = size + 1
        values = self.values.at
        values[lit] = 1
        values[lit ^ 1] = -1
        self.core.fetch_bounds(lit ^ 1)

    @cfunc
    @nogil
    @exceptval(check=False)
    def backtrack(self, size: Long) -> Void:
        """Shorten the trail. What is left counts as propagated."""
        values = self.values.at
        trail = self.trail.at
        for i in range(size, self.trail.size):
            lit = trail[i]
            values[lit] = 0
            values[lit ^ 1] = 0
        self.trail.size = size
        self.rewind(size)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def unassign(self, lit: Lit) -> Void:
        """Take from a propagated trail a literal that no other rests on."""
        self.values.at[lit] = 0
        self.values.at[lit ^ 1] = 0
        self.trail.at[self.position(lit)] = 0
        self.gaps += 1
        self.trail.reserve(self.reasons.size + self.gaps)

    @cfunc
    @nogil
    @exceptval(check=False)
    def close_gaps(self) -> Void:
        """Shorten a propagated trail if it is mostly gaps."""
        if 2 * self.gaps > self.trail.size:
            size = self.trail.size
            self.trail.size = self.gaps = 0
            for i in range(size):
                lit: Lit = self.trail.at[i]
                if lit != 0:
                    self.assign(lit, self.reason(lit))
            self.rewind(self.trail.size)

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def rewind(self, head: Long) -> Void:
        """Make propagation go on from this place on the trail."""
        self.core_head = head
        self.rest_head = head

    @cfunc
    @nogil
    @exceptval(check=False)
    def implied_by(self, ref: Ref) -> Lit:
        """The literal whose reason this clause is, or 0."""
        for i in range(ref, ref + min(self.clauses.size(ref), 2)):
            lit = self.clauses.lit(i)
            if self.value(lit) > 0 and self.reason(lit) == ref:
                return lit
        return 0

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def attach(self, ref: Ref) -> Ref:
        """Activate a clause and propagate. Return a false clause, or 0."""
        size = self.clauses.size(ref)
        self.clauses.set_active(ref, True)
        if size == 0:
            return ref
        if size > 1:
            self.choose_watch(ref, ref)
            self.choose_watch(ref, ref + 1)
            self.watch(ref)
        first = self.clauses.lit(ref)
        if self.value(first) < 0:
            return ref
        if self.value(first) == 0 and (size == 1 or self.value(self.clauses.lit(ref + 1)) < 0):
            self.assign(first, ref)
        return self.propagate()

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def detach(self, ref: Ref) -> Void:
        """Deactivate a clause that is no reason."""
        self.clauses.set_active(ref, False)
        if self.clauses.size(ref) > 1:
            self.unwatch(ref)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def promote(self, ref: Ref) -> Void:
        """Make an active clause a core clause."""
        watched: Flag = self.clauses.size(ref) > 1
        if watched:
            self.unwatch(ref)
        self.clauses.set_core(ref)
        if watched:
            self.watch(ref)

    @cfunc
    @nogil
    @exceptval(check=False)
    def choose_watch(self, ref: Ref, place: Int) -> Void:
        """Swap into `place` a literal that is not false, or else the last to become false."""
        arena = self.clauses.arena.at
        best: Int = place
        for i in range(place, self.clauses.end(ref)):
            if self.value(arena[i]) >= 0:
                best = i
                break
            if self.position(arena[i]) > self.position(arena[best]):
                best = i
        arena[place], arena[best] = arena[best], arena[place]

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def watch(self, ref: Ref) -> Void:
        entry: Int = -ref if self.clauses.size(ref) == 2 else ref
        for i in range(2):
            lit = self.clauses.lit(ref + i)
            other = self.clauses.lit(ref + 1 - i)
            if self.clauses.is_core(ref):
                push_watch(self.core, lit, other, entry)
            else:
                push_watch(self.rest, lit, other, entry)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def unwatch(self, ref: Ref) -> Void:
        entry: Int = -ref if self.clauses.size(ref) == 2 else ref
        for i in range(ref, ref + 2):
            if self.clauses.is_core(ref):
                self.ticks += self.dropped.drop(self.core, self.clauses.lit(i), entry)
            else:
                self.ticks += self.dropped.drop(self.rest, self.clauses.lit(i), entry)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def propagate(self) -> Ref:
        """Return a false clause, or 0 at a fixpoint. Core clauses get a turn after every list."""
        conflict: Ref = 0
        while conflict == 0 and self.rest_head < self.trail.size:
            if self.core_head < self.trail.size:
                self.core_head += 1
                if self.core_head < self.trail.size:
                    self.core.fetch(self.trail.at[self.core_head] ^ 1)
                conflict = self.visit(self.core, self.trail.at[self.core_head - 1] ^ 1)
            else:
                self.rest_head += 1
                conflict = self.visit(self.rest, self.trail.at[self.rest_head - 1] ^ 1)
        return conflict

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def sift(self, lists: Lists, false: Lit) -> Long:
        """Put in `pending` the watches whose other literal is not true, and return how many.

        That test is hard to predict, so it is made without a branch.
        """
        start: Long = lists.start(false)
        end: Long = lists.end(false)
        self.ticks += 1 + end - start
        self.pending.reserve(end - start)
        pending = self.pending.at
        values = self.values.at
        pool = lists.pool.at
        count: Long = 0
        for i in range(start, end, 2):
            pending[count] = i
            count += values[pool[i]] <= 0
        arena = self.clauses.arena.at
        for i in range(count - 1, -1, -1):
            prefetch(cython.address(arena[max(pool[pending[i] + 1], 0)]))
        return count

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def visit(self, lists: Lists, false: Lit) -> Ref:
        """Visit the clauses that watch a false literal, last first so that each can be removed."""
        if lists.tag(false) != 0:
            self.dropped.sweep(lists, false)
        count: Long = self.sift(lists, false)
        pending = self.pending.at
        arena = self.clauses.arena.at
        values = self.values.at
        pool = lists.pool.at
        end: Long = lists.end(false)
        conflict: Ref = 0
        while count > 0:
            count -= 1
            i = pending[count]
            unit: Lit = pool[i]
            ref: Ref = pool[i + 1]
            if ref < 0:
                ref = -ref
            else:
                unit = arena[ref] ^ arena[ref + 1] ^ false
                pool[i] = unit
                if values[unit] > 0:
                    continue
                place: Int = self.find_watch(ref)
                if place != 0:
                    lit: Lit = arena[place]
                    if values[lit] > 0:
                        pool[i] = lit
                        continue
                    arena[ref] = unit
                    arena[ref + 1] = lit
                    arena[place] = false
                    push_watch(lists, lit, unit, ref)
                    pool = lists.pool.at
                    end -= 2
                    pool[i] = pool[end]
                    pool[i + 1] = pool[end + 1]
                    continue
            if values[unit] < 0:
                conflict = ref
                break
            if values[unit] == 0:
                self.assign(unit, ref)
        lists.set_end(false, end)
        return conflict

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def find_watch(self, ref: Ref) -> Int:
        """The place of an unwatched literal that is not false, or 0. The search is circular."""
        arena = self.clauses.arena.at
        values = self.values.at
        middle = self.clauses.search_start(ref)
        for i in range(middle, self.clauses.end(ref)):
            if values[arena[i]] >= 0:
                self.clauses.set_search_start(ref, i)
                return i
        for i in range(ref + 2, middle):
            if values[arena[i]] >= 0:
                self.clauses.set_search_start(ref, i)
                return i
        return 0
