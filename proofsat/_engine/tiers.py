"""How valuable a learnt clause is, by its glue (Audemard and Simon, 2009) and its use (Oh, 2015).

Tier 1 stays through many reductions without being used, tier 2 through one, and the rest competes
at every reduction.
"""

import cython
from cython import cfunc, declare, exceptval, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.kinds import Flag, Int, Void

    from .arena import JUST_USED
    from .kinds import ClauseRef
    from .literals import var_of
    from .state import State


TIER_1 = declare(Int, 2)
TIER_2 = declare(Int, 6)


@cfunc
@inline
@nogil
@exceptval(check=False)
def note_use(s: State, ref: ClauseRef) -> Void:
    """A learnt clause takes part in a conflict, and may span fewer levels than it did."""
    s.arena.set_use(ref, JUST_USED)
    glue = s.arena.glue(ref)
    if glue > TIER_1:
        s.arena.lower_glue(ref, count_levels(s, ref, glue + 1) - 1)


@cfunc
@inline
@nogil
@exceptval(check=False)
def count_levels(s: State, ref: ClauseRef, limit: Int) -> Int:
    s.analysis.stamp += 1
    stamp = s.analysis.stamp
    stamps = s.analysis.level_stamps.at
    count: Int = 0
    for i in range(s.arena.size(ref)):
        level = s.trail.level_of(var_of(s.arena.lit(ref, i)))
        count += stamps[level] != stamp
        stamps[level] = stamp
        if count == limit:
            break
    return count


@cfunc
@inline
@nogil
@exceptval(check=False)
def is_protected(s: State, ref: ClauseRef) -> Flag:
    glue = s.arena.glue(ref)
    use = s.arena.use(ref)
    return (glue <= TIER_1 and use > 0) or (glue <= TIER_2 and use >= JUST_USED - 1)
