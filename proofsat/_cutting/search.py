"""The search loop."""

import cython
from cython import cfunc, declare, exceptval, nogil

if not cython.compiled:
    from proofsat_checker._base.kinds import Flag, Int, Long, Void

    from .._engine.state.kinds import Lit
    from .._engine.state.literals import negated, positive, signed_lit, var_of
    from .derive import prove_units
    from .learn import learn
    from .propagate import backtrack, propagate
    from .reduce import reduce
    from .rows import (
        USED,
    )
    from .state import CuttingState


STOPPED = declare(Int, 1)
PAUSED = declare(Int, 2)
SAT = declare(Int, 10)
UNSAT = declare(Int, 20)


@cfunc
@nogil
@exceptval(-1, check=False)
def search(s: CuttingState, last_tick: Long, pauses: Flag) -> Int:
    """With `pauses`, the caller makes each decision."""
    while not s.is_refuted:
        conflict = propagate(s)
        if conflict != 0:
            s.rows.put(conflict, USED, s.conflicts)
            s.total.clear()
            s.total.add_row(s.rows, conflict, 1)
            if not learn(s):
                return UNSAT
        elif s.trail.level() == 0:
            if not assume(s):
                return UNSAT
        elif s.trail.lits.size == s.trail.names.size - 1:
            return SAT
        elif s.ticks >= last_tick:
            return STOPPED
        elif s.rows.lits.size > s.next_reduction:
            reduce(s)
            s.next_reduction = s.rows.lits.size + s.rows.lits.size // 3 + 60_000
        elif pauses:
            return PAUSED
        elif s.conflicts >= s.next_restart:
            restart(s)
        else:
            decide(s, next_decision(s))
    return UNSAT


@cfunc
@nogil
@exceptval(-1, check=False)
def assume(s: CuttingState) -> Flag:
    """False if one is false at the root, or if two clash."""
    prove_units(s)
    s.trail.starts.push(s.trail.lits.size)
    for i in range(s.assumptions.size):
        lit = s.assumptions.at[i]
        if s.trail.is_false(lit):
            s.final_id, s.failed.size = s.unit_ids.at[var_of(lit)], 0
            s.failed.push(lit)
            if s.final_id == 0:
                s.failed.push(negated(lit))
            backtrack(s, 0)
            return False
        if not s.trail.is_true(lit):
            s.trail.assign(lit, 0)
    return True


@cfunc
@nogil
@exceptval(check=False)
def restart(s: CuttingState) -> Void:
    """By the Luby sequence."""
    backtrack(s, 1)
    s.restarts += 1
    place: Long = s.restarts
    size: Long = 1
    while size != place:
        size = 2 * size + 1
        if size > place:
            place, size = place - (size >> 1), 1
    s.next_restart = s.conflicts + 50 * (size + 1)


@cfunc
@nogil
@exceptval(check=False)
def next_decision(s: CuttingState) -> Lit:
    while not s.trail.is_open(positive(s.heap.top())):
        s.heap.remove(s.heap.top())
        s.ticks += 2
    var = s.heap.top()
    return signed_lit(var, s.preferred.at[var] or s.saved.at[var])


@cfunc
@nogil
@exceptval(-1, check=False)
def decide(s: CuttingState, lit: Lit) -> Void:
    s.trail.starts.push(s.trail.lits.size)
    s.trail.assign(lit, 0)
