"""Garbage collection: clauses slide down over the removed ones, and references follow."""

import cython
from cython import cfunc, exceptval, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.kinds import Flag, Long, Void

    from ..state.kinds import ClauseRef
    from ..state.state import State
    from .backtrack import unassign_above
    from .clauses import tidy_clause
    from .propagate import propagate


@cfunc
@nogil
def collect_garbage(s: State) -> Void:
    """Works at any level. Clauses before the first garbage keep their place and their watches."""
    first = s.arena.first_garbage
    if first != 0:
        index = compact_arena(s, first)
        if s.watches.pool.size > 12 * s.arena.clauses.size + 1024:
            s.watches.rebuild(s.arena)
        else:
            s.watches.drop_from(first)
            s.watches.attach_from(s.arena, index)


@cfunc
@nogil
def compact_arena(s: State, first: ClauseRef) -> Long:
    """Close the gaps from `first` on. Returns how many clauses come before it."""
    s.counters.collections += 1
    clauses = s.arena.clauses.at
    unmoved: Long = s.arena.clauses.size
    while unmoved > 0 and clauses[unmoved - 1] >= first:
        unmoved -= 1
    end: Long = 0
    if unmoved > 0:
        end = clauses[unmoved - 1] + s.arena.size(clauses[unmoved - 1])
    kept: Long = unmoved
    for i in range(unmoved, s.arena.clauses.size):
        if not s.arena.is_garbage(clauses[i]):
            implied = s.trail.implied_by(s.arena, clauses[i])
            ref = s.arena.move(clauses[i], end)
            if implied != 0:
                s.trail.set_reason(implied, ref)
            clauses[kept] = ref
            kept += 1
            end = ref + s.arena.size(ref)
    s.arena.clauses.size = kept
    s.arena.words.size = end
    s.arena.first_garbage = 0
    return unmoved


@cfunc
@inline
@nogil
@exceptval(check=False)
def words_in_use(s: State) -> Long:
    return s.arena.words.size + 2 * s.watches.pool.size


@cfunc
@nogil
@exceptval(check=False)
def room_to_grow(s: State) -> Long:
    return words_in_use(s) + max(words_in_use(s) // 4, s.settings.garbage_room)


@cfunc
@inline
@nogil
def collect_if_outgrown(s: State, room: Long) -> Long:
    """While the lists hold occurrences: close all gaps once `room` is used up. Returns the next.

    Elimination replaces each clause several times over, so its garbage would set the peak.
    """
    if words_in_use(s) <= room:
        return room
    compact_arena(s, 0)
    s.watches.list_occurrences(s.arena)
    return max(room, room_to_grow(s))


@cfunc
@inline
@nogil
@exceptval(check=False)
def should_tidy(s: State) -> Flag:
    return (
        s.trail.level == 0
        and s.trail.fixed > s.schedule.tidy_fixed
        and s.counters.ticks >= s.schedule.tidy_ticks
    )


@cfunc
@nogil
def tidy(s: State) -> Void:
    """At the propagated root: clear every clause of the variables that are fixed."""
    for i in range(s.arena.clauses.size):
        if not s.arena.is_garbage(s.arena.clauses.at[i]):
            tidy_clause(s, s.arena.clauses.at[i])
    rewatch(s)
    s.schedule.tidy_fixed = s.trail.fixed
    s.schedule.tidy_ticks = s.counters.ticks + 8 * s.arena.words.size


@cfunc
@nogil
def settle(s: State) -> Flag:
    """Go to the root, propagate and tidy. Returns false if the formula is refuted."""
    unassign_above(s, 0)
    if s.empty_id == 0:
        propagate(s)
    if s.empty_id == 0 and s.trail.fixed > s.schedule.tidy_fixed:
        tidy(s)
    return s.empty_id == 0


@cfunc
@nogil
def rewatch(s: State) -> Void:
    """At the root, after clauses were changed without their watches: collect, and watch anew."""
    compact_arena(s, 0)
    s.watches.rebuild(s.arena)
    s.arena.words.trim_if_sparse()
    s.watches.pool.trim_if_sparse()
    s.counters.ticks += s.arena.clauses.size
