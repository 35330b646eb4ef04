"""Unit propagation with two watched literals that prefers core clauses.

Preferring the clauses that the refutation already uses keeps the core small, and with it the
number of lemmas to check (Heule, Hunt and Wetzler). The two kinds have separate watch lists, as in
Lammich's GRAT. Several lists are read before any of their clauses, which hides waits for memory.
"""

import cython
from cython import cclass, cfunc, declare, exceptval, final, inline, nogil

if not cython.compiled:
    from ..._base.arrays import Bytes, Ints
    from ..._base.kinds import Flag, Int, Long, Void
    from ..._inference.kinds import Lit, Ref
    from .clauses import Clauses
    from .lists import Lists
    from .watches import Dropped, push_watch, remove_watch

WAVE = declare(Long, 256)  # words in `pending` at which no further core list is sifted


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
    pending: Ints  # for each watch that is about to be visited: its place and its false literal
    binary: Ints  # the places of those that belong to binary clauses
    nearby: Ints  # clauses to try before the others that are not core; empty at the root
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
        self.binary = Ints()
        self.nearby = Ints()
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
        tried: Long = 0  # the length of the trail when `nearby` was last tried
        while conflict == 0 and self.rest_head < self.trail.size:
            if self.core_head < self.trail.size:
                self.core_head = self.sift(self.core, self.core_head, WAVE)
                conflict = self.visit(self.core)
            elif tried < self.trail.size:
                tried = self.trail.size
                conflict = self.try_nearby()
            else:
                self.rest_head = self.sift(self.rest, self.rest_head, 1)
                conflict = self.visit(self.rest)
        return conflict

    @cfunc
    @nogil
    @exceptval(check=False)
    def try_nearby(self) -> Ref:
        """Return a false clause, or else make at most one assignment and return 0."""
        for i in range(self.nearby.size):
            ref = self.nearby.at[i]
            lit: Lit = self.last_hope(ref) if self.clauses.is_active(ref) else 0
            if lit != 0 and self.value(lit) <= 0:
                return 0 if self.imply(lit, ref) else ref
        return 0

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def last_hope(self, ref: Ref) -> Lit:
        """A literal of a clause whose others are all false, or 0."""
        hope: Lit = 0
        for i in range(ref, self.clauses.end(ref)):
            if self.value(self.clauses.lit(i)) >= 0:
                if hope != 0:
                    return 0
                hope = self.clauses.lit(i)
        return hope or self.clauses.lit(ref)

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def sift(self, lists: Lists, head: Long, enough: Long) -> Long:
        """Fill `pending` from the lists that the trail falsifies, and return the new head.

        Whether a watch's other literal is true is hard to predict, so there is no branch on it.
        """
        values = self.values.at
        pool = lists.pool.at
        count: Long = 0
        while count < enough and head < self.trail.size:
            false: Lit = self.trail.at[head] ^ 1
            head += 1
            lists.fetch_end(self.trail.at[min(head + 2, self.trail.size - 1)] ^ 1)
            if lists.tag(false) != 0:
                self.dropped.sweep(lists, false)
            start: Long = lists.start(false)
            place: Long = lists.end(false)
            self.ticks += 1 + place - start
            self.pending.reserve(count + place - start)
            pending = self.pending.at
            while place > start:
                place -= 2
                pending[count] = place
                pending[count + 1] = false
                count += 2 * (values[pool[place]] <= 0)
        self.pending.size = count
        return head

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def visit(self, lists: Lists) -> Ref:
        """Visit the pending watches. Binary clauses go first, while the others are fetched."""
        self.take_out_binary(lists)
        for i in range(self.binary.size):
            place = self.binary.at[i]
            if not self.imply(lists.pool.at[place], -lists.pool.at[place + 1]):
                return -lists.pool.at[place + 1]
        return self.visit_long(lists)

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def take_out_binary(self, lists: Lists) -> Void:
        """Move the watches of binary clauses from `pending` to `binary`, without a branch."""
        self.binary.reserve(self.pending.size)
        pending = self.pending.at
        binary = self.binary.at
        moved: Long = 0
        kept: Long = 0
        for i in range(0, self.pending.size, 2):
            place = pending[i]
            entry = lists.pool.at[place + 1]
            self.clauses.fetch(max(entry, 3))
            binary[moved] = pending[kept] = place
            pending[kept + 1] = pending[i + 1]
            moved += entry < 0
            kept += 2 * (entry > 0)
        self.binary.size, self.pending.size = moved, kept

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def visit_long(self, lists: Lists) -> Ref:
        """Removing a watch moves none that is yet to come, as those of a list are last first."""
        pending = self.pending.at
        arena = self.clauses.arena.at
        values = self.values.at
        for i in range(0, self.pending.size, 2):
            watch: Long = pending[i]
            false: Lit = pending[i + 1]
            ref: Ref = lists.pool.at[watch + 1]
            other: Lit = arena[ref] ^ arena[ref + 1] ^ false
            lists.pool.at[watch] = other
            if values[other] > 0:
                continue
            place: Int = self.find_watch(ref)
            if place != 0:
                lit: Lit = arena[place]
                arena[ref], arena[ref + 1], arena[place] = other, lit, false
                remove_watch(lists, false, watch)
                push_watch(lists, lit, other, ref)
            elif not self.imply(other, ref):
                return ref
        return 0

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def imply(self, lit: Lit, reason: Ref) -> Flag:
        """The reason's other literals are false. Return whether this one is, or now is, true."""
        value = self.value(lit)
        if value == 0:
            self.assign(lit, reason)
        return value >= 0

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
