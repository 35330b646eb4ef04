"""Restarts: rare and by Luby's sequence in stable mode; in focused mode, whenever recent lemmas
have clearly more glue than usual (Audemard and Simon, 2012; Biere and Fröhlich, 2015).
"""

import cython
from cython import cfunc, exceptval, inline, nogil

if not cython.compiled:
    from math import log10

    from proofsat_checker._base.kinds import Flag, Int, Long, Void

    from ..state.literals import var_of
    from ..state.state import State
    from .backtrack import backtrack
    from .decide import next_variable


@cfunc
@inline
@nogil
@exceptval(check=False)
def should_restart(s: State) -> Flag:
    if s.counters.conflicts < s.schedule.restart or s.trail.level <= s.assumptions.size:
        return False
    return s.schedule.stable or s.schedule.fast_glue.value() >= 1.1 * s.schedule.slow_glue.value()


@cfunc
@nogil
@exceptval(check=False)
def restart(s: State) -> Void:
    s.counters.restarts += 1
    level: Int = reusable_level(s) if s.settings.reuse_trail else s.assumptions.size
    s.counters.reused_trails += level > s.assumptions.size
    backtrack(s, level)
    schedule_restart(s)


@cfunc
@nogil
@exceptval(check=False)
def reusable_level(s: State) -> Int:
    """The levels whose decisions would be made again (van der Tak, Ramos and Heule, 2011)."""
    rival = next_variable(s)
    level: Int = s.assumptions.size
    while level < s.trail.level:
        var = var_of(s.trail.decision(level + 1))
        if s.schedule.by_score and s.heap.scores.at[var] <= s.heap.scores.at[rival]:
            break
        if not s.schedule.by_score and s.queue.stamps.at[var] <= s.queue.stamps.at[rival]:
            break
        level += 1
    return level


@cfunc
@nogil
@exceptval(check=False)
def schedule_restart(s: State) -> Void:
    if s.schedule.stable:
        gap: Long = s.settings.luby_interval * s.schedule.luby.advance()
    else:
        gap = 4 * cython.cast(Long, log10(s.counters.restarts + 10))
    s.schedule.restart = s.counters.conflicts + gap
