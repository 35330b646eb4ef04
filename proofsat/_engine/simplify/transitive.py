"""Transitive reduction of the binary implication graph (Heule, Järvisalo and Biere, 2011).

A binary clause goes if a chain of others implies it; of irredundant ones, if it is irredundant. It
only deletes clauses.
"""

import cython
from cython import cfunc, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Ints
    from proofsat_checker._base.kinds import Flag, Long

    from ..search.clauses import remove_clause
    from ..state.kinds import ClauseRef
    from ..state.literals import negated
    from ..state.state import State
    from ..state.watches import blocker_of, clause_of, is_binary


@cfunc
@nogil
def reduce_transitively(s: State, reached: Ints, cursor: Long, limit: Long) -> Long:
    """Go on from the clause at index `cursor`, and return where to go on next time."""
    for _ in range(s.arena.clauses.size):
        if not s.may_go_on(limit):
            break
        cursor = cursor + 1 if cursor + 1 < s.arena.clauses.size else 0
        ref = s.arena.clauses.at[cursor]
        if s.arena.size(ref) == 2 and not s.arena.is_garbage(ref) and has_detour(s, reached, ref):
            s.counters.transitive += 1
            s.watches.detach(s.arena, ref)
            remove_clause(s, ref)
    return cursor


@cfunc
@nogil
def has_detour(s: State, reached: Ints, ref: ClauseRef) -> Flag:
    marks = s.lit_marks.at
    goal = s.arena.lit(ref, 1)
    any_will_do = s.arena.is_learnt(ref)
    reached.size = 0
    reached.push(negated(s.arena.lit(ref, 0)))
    marks[reached.at[0]] = 1
    visited: Long = 0
    while visited < min(reached.size, 200) and not marks[goal]:
        false_lit = negated(reached.at[visited])
        visited += 1
        s.counters.ticks += 1 + s.watches.count(false_lit) // 4
        for place in range(s.watches.start(false_lit), s.watches.end(false_lit)):
            watch = s.watches.pool.at[place]
            if not is_binary(watch):
                break
            is_new: Flag = not marks[blocker_of(watch)] and clause_of(watch) != ref
            if is_new and (any_will_do or not s.arena.is_learnt(clause_of(watch))):
                marks[blocker_of(watch)] = 1
                reached.push(blocker_of(watch))
    found: Flag = marks[goal] != 0
    s.counters.ticks += reached.size
    for i in range(reached.size):
        marks[reached.at[i]] = 0
    return found
