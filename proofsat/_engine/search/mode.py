"""Alternating between focused mode, good at refuting, and stable mode, good at finding models.

The idea is Oh's (2015). Each stable phase gets as many ticks as the focused phase before it took.
"""

import cython
from cython import cfunc, exceptval, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.kinds import Flag, Void

    from ..state.kinds import Var
    from ..state.schedule import stretched
    from ..state.state import State
    from .backtrack import backtrack
    from .restart import schedule_restart


@cfunc
@inline
@nogil
@exceptval(check=False)
def should_switch_mode(s: State) -> Flag:
    if not (s.settings.stable and s.settings.focused):
        return False
    if s.schedule.stable:
        return s.counters.search_ticks() >= s.schedule.switch_ticks
    return s.counters.conflicts >= s.schedule.switch


@cfunc
@nogil
def switch_mode(s: State) -> Void:
    backtrack(s, 0)
    s.counters.mode_switches += 1
    s.schedule.stable = not s.schedule.stable
    if s.schedule.stable:
        s.schedule.switch_ticks = 2 * s.counters.search_ticks() - s.schedule.mode_start_ticks
        s.schedule.luby.count = s.schedule.luby.term = 1
        var: Var = s.queue.older(0)
        while var != 0:
            s.heap.insert(var)
            var = s.queue.older(var)
    else:
        gap = stretched(s.settings.mode_interval, s.counters.mode_switches // 2 + 1, 4)
        s.schedule.switch = s.counters.conflicts + gap
        s.queue.rewind()
    s.schedule.mode_start_ticks = s.counters.search_ticks()
    schedule_restart(s)
