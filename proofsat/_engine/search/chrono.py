"""Chronological backtracking (Nadel and Ryvchin, 2018; Möhle and Biere, 2019).

After a conflict, a jump over very many levels would undo work that is mostly done again. So only
one level is undone, and the asserting literal goes on the trail with its true, lower level. The
trail is then *disordered* until the next visit to the root: levels may fall along it, and a
conflict may lie below the current level. It is not used under assumptions.
"""

import cython
from cython import cfunc, exceptval, nogil

if not cython.compiled:
    from proofsat_checker._base.kinds import Flag, Int, Void

    from ..state.kinds import ClauseRef
    from ..state.literals import var_of
    from ..state.state import State
    from .backtrack import backtrack


@cfunc
@nogil
@exceptval(check=False)
def level_to_return_to(s: State, jump: Int) -> Int:
    is_far: Flag = jump > 0 and s.trail.level - jump > s.settings.jump_interval
    if is_far and s.settings.chrono and s.assumptions.size == 0:
        s.counters.chronological += 1
        s.trail.is_disordered = True
        return s.trail.level - 1
    return jump


@cfunc
@nogil
def go_to_conflict_level(s: State, conflict: ClauseRef) -> Flag:
    """Returns false if there is nothing to learn, as the clause implies a literal lower down."""
    s.watches.detach(s.arena, conflict)
    put_highest_first(s, conflict)
    words = s.arena.words.at
    s.watches.attach(s.arena, conflict)
    highest = s.trail.level_of(var_of(words[conflict]))
    second = s.trail.level_of(var_of(words[conflict + 1]))
    backtrack(s, highest if highest == second else highest - 1)
    if highest != second:
        s.trail.assign_at(words[conflict], conflict, second)
    return highest == second


@cfunc
@nogil
@exceptval(check=False)
def put_highest_first(s: State, ref: ClauseRef) -> Void:
    """Start an unwatched, false clause with its two literals of the highest levels."""
    words = s.arena.words.at
    for first in range(ref, ref + 2):
        for place in range(first + 1, ref + s.arena.size(ref)):
            if s.trail.level_of(var_of(words[place])) > s.trail.level_of(var_of(words[first])):
                words[first], words[place] = words[place], words[first]
