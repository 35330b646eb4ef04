"""Trying the plainest assignments before any search, as CaDiCaL does.

Variables are decided in order or in reverse, all to one value, with propagation. A variable whose
value conflicts at once gets the other. Nothing is learnt, so nothing is logged.
"""

import cython
from cython import cfunc, exceptval, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.kinds import Flag, Int, Void

    from ..state.kinds import Lit, Var
    from ..state.literals import negated, signed_lit
    from ..state.state import State
    from .backtrack import unassign_above
    from .propagate import propagate


@cfunc
@inline
@nogil
@exceptval(check=False)
def should_try_luck(s: State) -> Flag:
    return s.schedule.luck_untried and s.trail.level == 0 and s.assumptions.size == 0


@cfunc
@nogil
def try_luck(s: State) -> Void:
    """If it works, the trail is left complete."""
    s.schedule.luck_untried = False
    start = s.counters.ticks
    for attempt in range(4):
        if assign_in_order(s, s.phases.initial * (1 - 2 * (attempt & 1)), attempt >= 2):
            s.counters.lucky += 1
            break
        unassign_above(s, 0)
    s.counters.side_ticks += s.counters.ticks - start


@cfunc
@nogil
def assign_in_order(s: State, sign: Int, backward: Flag) -> Flag:
    for i in range(s.variables.count):
        var: Var = s.variables.count - i if backward else i + 1
        if s.is_active(var):
            lit = signed_lit(var, sign)
            if s.must_stop() or not (holds_up(s, lit) or holds_up(s, negated(lit))):
                return False
    return True


@cfunc
@nogil
def holds_up(s: State, lit: Lit) -> Flag:
    """Decide the literal, and take that back if it leads to a conflict."""
    s.trail.open_level()
    s.trail.assign(lit, 0)
    if propagate(s) == 0:
        return True
    unassign_above(s, s.trail.level - 1)
    return False
