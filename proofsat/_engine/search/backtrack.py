"""Undoing assignments."""

import cython
from cython import cfunc, exceptval, nogil

if not cython.compiled:
    from proofsat_checker._base.kinds import Int, Long, Void

    from ..state.literals import negated, sign_of, var_of
    from ..state.state import State


@cfunc
@nogil
@exceptval(check=False)
def backtrack(s: State, level: Int) -> Void:
    """Undo every level above `level`, and save the phases."""
    if level < s.trail.level:
        lits = s.trail.lits.at
        saved = s.phases.saved.at
        for position in range(s.trail.level_starts.at[level], s.trail.lits.size):
            saved[var_of(lits[position])] = sign_of(lits[position])
        unassign_above(s, level)


@cfunc
@nogil
@exceptval(check=False)
def unassign_above(s: State, level: Int) -> Void:
    """Undo every level above `level`, and leave the phases as they were."""
    if level < s.trail.level:
        lits = s.trail.lits.at
        values = s.trail.values.at
        start = s.trail.level_starts.at[level]
        by_score = s.schedule.by_score
        kept: Long = start
        for position in range(start, s.trail.lits.size):
            lit = lits[position]
            if s.trail.is_disordered and s.trail.level_of(var_of(lit)) <= level:
                lits[kept] = lit
                s.trail.set_position(var_of(lit), kept)
                kept += 1
                continue
            values[lit] = 0
            values[negated(lit)] = 0
            if by_score:
                s.heap.insert(var_of(lit))
            else:
                s.queue.note_unassigned(var_of(lit))
        s.trail.lits.size = kept
        s.trail.is_disordered &= level > 0
        s.trail.propagated = min(s.trail.propagated, start)
        s.trail.level_starts.size = level
        s.trail.level = level
