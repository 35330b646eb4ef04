"""Resetting the phases in stable mode, to try another region (Biere and Fleury, 2020).

The cycle is: best, local search, inverted, best, local search, initial.
"""

import cython
from cython import cfunc, exceptval, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.kinds import Flag, Void

    from ..state.schedule import stretched
    from ..state.state import State
    from .backtrack import backtrack
    from .walk import Walker, walk


@cfunc
@inline
@nogil
@exceptval(check=False)
def should_rephase(s: State) -> Flag:
    return s.schedule.stable and s.settings.rephase and s.counters.conflicts >= s.schedule.rephase


@cfunc
@nogil
def rephase(s: State, walker: Walker) -> Void:
    backtrack(s, 0)
    turn = s.counters.rephases % 6
    if turn % 3 == 1 and s.settings.walk:
        walk(s, walker)
    saved = s.phases.saved.at
    for var in range(1, s.variables.count + 1):
        if turn % 3 == 2:
            saved[var] = -s.phases.initial if turn == 2 else s.phases.initial
        elif turn % 3 == 0 and s.phases.best.at[var] != 0:
            saved[var] = s.phases.best.at[var]
        s.phases.target.at[var] = saved[var]
    s.phases.target_size = 0
    if turn % 3 == 0:
        s.phases.best_size = 0
    s.counters.rephases += 1
    gap = stretched(s.settings.rephase_interval, s.counters.rephases, 3)
    s.schedule.rephase = s.counters.conflicts + gap
