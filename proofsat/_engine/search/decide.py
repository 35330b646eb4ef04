"""Choosing the next literal: by score or by recency, as `mode.py` has decided."""

import cython
from cython import cfunc, exceptval, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.kinds import Flag, Int, Void

    from ..state.kinds import Outcome, Var
    from ..state.literals import positive, signed_lit
    from ..state.state import SATISFIABLE, SEARCHING, State
    from .assume import assume_next


@cfunc
@nogil
def decide(s: State) -> Outcome:
    if s.trail.level < s.assumptions.size:
        return assume_next(s)
    var = next_variable(s)
    if var == 0:
        return SATISFIABLE
    s.counters.decisions += 1
    s.trail.open_level()
    s.trail.assign(signed_lit(var, phase_of(s, var)), 0)
    return SEARCHING


@cfunc
@nogil
@exceptval(check=False)
def next_variable(s: State) -> Var:
    """The best unassigned variable, if there is one."""
    if s.schedule.by_score:
        while not s.heap.is_empty():
            if s.trail.value(positive(s.heap.top())) == 0:
                return s.heap.top()
            s.heap.remove(s.heap.top())
        return 0
    var: Var = s.queue.cursor
    while s.trail.value(positive(var)) != 0:
        var = s.queue.older(var)
    s.queue.cursor = var
    return var


@cfunc
@inline
@nogil
@exceptval(check=False)
def phase_of(s: State, var: Var) -> Int:
    if s.phases.preferred.at[var] != 0:
        return s.phases.preferred.at[var]
    if s.schedule.stable and s.phases.target.at[var] != 0:
        return s.phases.target.at[var]
    return s.phases.saved.at[var]


@cfunc
@nogil
@exceptval(check=False)
def enlist(s: State, var: Var) -> Void:
    """Make a new variable the first candidate for a decision."""
    s.queue.append(var)
    s.queue.note_unassigned(var)
    s.heap.set_score(var, 1.0 - 1.0 / s.queue.stamps.at[var])
    s.heap.insert(var)


@cfunc
@nogil
@exceptval(check=False)
def decide_last(s: State, first: Var) -> Void:
    """Make this variable and all later ones the last candidates for a decision."""
    for var in range(first, s.variables.count + 1):
        s.queue.make_oldest(var)
        s.heap.set_score(var, 0.0)
    s.queue.restamp()
    s.queue.rewind()


@cfunc
@nogil
def withdraw(s: State, var: Var) -> Void:
    """Never decide this variable, until it is enlisted again."""
    s.queue.remove(var)
    s.heap.remove(var)


@cfunc
@inline
@nogil
@exceptval(check=False)
def is_complete(s: State) -> Flag:
    return s.trail.lits.size - s.trail.fixed == s.active_count()
