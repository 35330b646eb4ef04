"""Alternating between focused mode, good at refuting, and stable mode, good at finding models.

The idea is Oh's (2015). Each stable phase gets as many ticks as the focused phase before it took.

Stable mode decides by score. Focused mode does so too where conflicts come after few decisions, as
each of those then matters and a long memory chooses them better. Where they come late, as in
circuits, it stays with the variables of the latest conflicts. In between, its phases take turns.
"""

import cython
from cython import cfunc, exceptval, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.kinds import Flag, Long, Void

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
    if s.schedule.stable:
        return s.settings.focused and s.counters.search_ticks() >= s.schedule.switch_ticks
    return s.counters.conflicts >= s.schedule.switch


@cfunc
@nogil
def switch_mode(s: State) -> Void:
    """With stable mode off, one focused phase follows another."""
    backtrack(s, 0)
    s.counters.mode_switches += s.settings.stable
    s.schedule.stable = s.settings.stable and not s.schedule.stable
    if s.schedule.stable:
        s.schedule.switch_ticks = 2 * s.counters.search_ticks() - s.schedule.mode_start_ticks
        s.schedule.luby.count = s.schedule.luby.term = 1
    else:
        s.schedule.focused_phases += 1
        gap = stretched(s.settings.mode_interval, s.schedule.focused_phases, 4)
        s.schedule.switch = s.counters.conflicts + gap
    shallow: Long = s.settings.shallow_depth * (1 + s.schedule.focused_phases % 2)
    use_order(s, s.schedule.stable or s.schedule.depth.value() < shallow)
    s.schedule.mode_start_ticks = s.counters.search_ticks()
    schedule_restart(s)


@cfunc
@nogil
@exceptval(check=False)
def use_order(s: State, by_score: Flag) -> Void:
    """At the root. Backtracking keeps up only the order that is in use."""
    var: Var = s.queue.older(0) if by_score and not s.schedule.by_score else 0
    while var != 0:
        s.heap.insert(var)
        var = s.queue.older(var)
    s.queue.rewind()
    s.schedule.by_score = by_score
