"""How valuable a learnt clause is, by its glue (Audemard and Simon, 2009) and its use (Oh, 2015).

Tier 1 stays through six reductions without being used, tier 2 through one, and the rest competes
at every reduction. The limits follow the glue of the clauses that focused mode really uses, as
in Kissat 4: tier 1 takes half of the uses and tier 2 nine tenths. The levels of the assumptions
count as one, or else every lemma of a query with many would look useless.
"""

import cython
from cython import cfunc, exceptval, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.kinds import Flag, Int, Long, LongPtr, Void

    from ..state.arena import JUST_USED
    from ..state.kinds import ClauseRef
    from ..state.literals import var_of
    from ..state.state import State


@cfunc
@inline
@nogil
@exceptval(check=False)
def glue_of_resolvent(s: State) -> Int:
    if s.assumptions.size == 0:
        return s.analysis.levels.size
    free: Int = 0
    for i in range(s.analysis.levels.size):
        free += s.analysis.levels.at[i] > s.assumptions.size
    return free + (free < s.analysis.levels.size)


@cfunc
@inline
@nogil
@exceptval(check=False)
def note_use(s: State, ref: ClauseRef) -> Void:
    """A learnt clause takes part in a conflict, and may span fewer levels than it did."""
    s.arena.set_use(ref, JUST_USED)
    glue = s.arena.glue(ref)
    if glue > 1:
        s.arena.lower_glue(ref, count_levels(s, ref, glue + 1) - 1)
    if not s.schedule.stable:
        uses = s.schedule.glue_uses.at
        uses[min(s.arena.glue(ref), 63)] += 1


@cfunc
@inline
@nogil
@exceptval(check=False)
def count_levels(s: State, ref: ClauseRef, limit: Int) -> Int:
    s.analysis.stamp += 1
    stamp = s.analysis.stamp
    stamps = s.analysis.level_stamps.at
    lowest: Int = s.assumptions.size
    count: Int = 0
    for i in range(s.arena.size(ref)):
        level = max(s.trail.level_of(var_of(s.arena.lit(ref, i))), lowest)
        count += stamps[level] != stamp
        stamps[level] = stamp
        if count == limit:
            break
    return count


@cfunc
@nogil
@exceptval(check=False)
def update_tiers(s: State) -> Void:
    if s.settings.tiers:
        s.schedule.tier_1 = glue_covering(s.schedule.glue_uses.at, 0.5, 2)
        s.schedule.tier_2 = glue_covering(s.schedule.glue_uses.at, 0.9, 6)


@cfunc
@nogil
@exceptval(check=False)
def glue_covering(uses: LongPtr, share: float, default: Int) -> Int:
    total: Long = 0
    for glue in range(64):
        total += uses[glue]
    covered: Long = 0
    for glue in range(64):
        covered += uses[glue]
        if total > 0 and covered >= share * total:
            return max(glue, 1)
    return default


@cfunc
@inline
@nogil
@exceptval(check=False)
def is_protected(s: State, ref: ClauseRef) -> Flag:
    glue = s.arena.glue(ref)
    use = s.arena.use(ref)
    if glue <= s.schedule.tier_1:
        return use >= JUST_USED - 5
    return glue <= s.schedule.tier_2 and use >= JUST_USED - 1
