"""Restarts: rare and by Luby's sequence in stable mode; in focused mode, whenever recent lemmas
have clearly more glue than usual (Audemard and Simon, 2012; Biere and Fröhlich, 2015).
"""

import cython
from cython import cfunc, exceptval, inline, nogil

if not cython.compiled:
    from math import log10

    from proofsat_checker._base.kinds import Flag, Long, Void

    from .backtrack import backtrack
    from .state import State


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
    backtrack(s, s.assumptions.size)
    schedule_restart(s)


@cfunc
@nogil
@exceptval(check=False)
def schedule_restart(s: State) -> Void:
    if s.schedule.stable:
        gap: Long = s.settings.luby_interval * s.schedule.luby.advance()
    else:
        gap = cython.cast(Long, log10(s.counters.restarts + 10))
    s.schedule.restart = s.counters.conflicts + gap
