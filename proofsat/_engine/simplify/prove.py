"""Proving a short clause from a handful of others, by propagation among them and case splits.

Each case is a lemma with hints from the trail, deleted once the clause is proved.
"""

import cython
from cython import cfunc, exceptval, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Ints
    from proofsat_checker._base.kinds import Flag, Int, Long

    from ..search.backtrack import unassign_above
    from ..search.clauses import derive_clause, is_satisfied, remove_clause
    from ..search.justify import justify_clause
    from ..state.kinds import ClauseRef, Lit
    from ..state.literals import negated
    from ..state.state import State


@cfunc
@nogil
def prove(s: State, goal: Ints, premises: Ints) -> ClauseRef:
    """Derive and keep `goal` or a part of it, unwatched. Returns its reference, or 1 for a unit or
    the empty clause, or 0 if it does not follow within a few splits."""
    given = premises.size
    proved = refute_negation(s, goal, premises, 4)
    ref: ClauseRef = 0
    if proved:
        ref = max(derive_clause(s, True, 1), 1)
    for i in range(given, premises.size):
        remove_clause(s, premises.at[i])
    premises.size = given
    return ref


@cfunc
@nogil
def refute_negation(s: State, goal: Ints, premises: Ints, splits: Int) -> Flag:
    """On success, `s.clause` is a part of `goal` and its hints are given."""
    while s.empty_id == 0:
        conflict = falsify_among(s, goal, premises)
        split = open_literal(s, premises) if conflict == 0 and splits > 0 else 0
        if conflict != 0:
            s.clause.size = 0
            justify_clause(s, conflict)
            s.analysis.clear(s.trail)
        unassign_above(s, 0)
        if split == 0:
            return conflict != 0
        goal.push(split)
        proved = refute_negation(s, goal, premises, splits - 1)
        goal.size -= 1
        if not proved or not holds(s.clause, split):
            return proved
        if s.clause.size == 1:
            derive_clause(s, False, 0)
        else:
            premises.push(derive_clause(s, True, 1))
    return False


@cfunc
@nogil
@exceptval(check=False)
def holds(clause: Ints, lit: Lit) -> Flag:
    found: Flag = False
    for i in range(clause.size):
        found |= clause.at[i] == lit
    return found


@cfunc
@nogil
def falsify_among(s: State, goal: Ints, premises: Ints) -> ClauseRef:
    """Make the goal false and propagate over the premises alone. Returns one that is false."""
    s.trail.open_level()
    for i in range(goal.size):
        if s.trail.value(goal.at[i]) == 0:
            s.trail.assign(negated(goal.at[i]), 0)
    assigned: Long = 0
    while assigned < s.trail.lits.size:
        assigned = s.trail.lits.size
        s.counters.ticks += 1 + premises.size // 4
        for i in range(premises.size):
            ref = premises.at[i]
            left: Int = 0
            unit: Lit = 0
            for k in range(s.arena.size(ref)):
                value = s.trail.value(s.arena.lit(ref, k))
                left += 2 * (value > 0) + (value == 0)
                unit = s.arena.lit(ref, k) if value == 0 else unit
            if left == 0:
                return ref
            if left == 1:
                s.trail.assign(unit, ref)
    return 0


@cfunc
@nogil
@exceptval(check=False)
def open_literal(s: State, premises: Ints) -> Lit:
    for i in range(premises.size):
        ref = premises.at[i]
        for k in range(0 if is_satisfied(s, ref) else s.arena.size(ref)):
            if s.trail.value(s.arena.lit(ref, k)) == 0:
                return s.arena.lit(ref, k)
    return 0
