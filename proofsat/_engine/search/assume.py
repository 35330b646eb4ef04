"""Solving under assumptions (Eén and Sörensson, 2003): they are the first decisions.

Lemmas therefore never depend on them. When they clash, the clause that forbids those to blame is
logged as a lemma, which is what the checker confirms.
"""

import cython
from cython import cfunc, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Ints
    from proofsat_checker._base.kinds import Int, Long, Void

    from ..state.kinds import ClauseId, ClauseRef, Lit, Outcome
    from ..state.literals import negated, var_of
    from ..state.state import SEARCHING, UNSATISFIABLE, State
    from .backtrack import backtrack
    from .clauses import hint_unit
    from .justify import assume_negated_clause, justify_clause


@cfunc
@nogil
def set_assumptions(s: State, lits: Ints) -> Void:
    """Start a query. The levels of the assumptions that it shares with the last one stay."""
    shared: Int = 0
    most: Long = min(lits.size, s.assumptions.size, s.trail.level - (s.false_clause != 0))
    while shared < most and lits.at[shared] == s.assumptions.at[shared]:
        shared += 1
    backtrack(s, shared)
    s.assumptions.size = shared
    for i in range(shared, lits.size):
        s.assumptions.push(lits.at[i])
    s.analysis.grow(s.variables.count + lits.size)
    if s.failed_id != 0:
        s.proof.delete(s.failed_id, s.failed.at, 0, s.failed.size)
    s.failed_id = s.failed.size = s.false_clause = 0


@cfunc
@nogil
def assume_next(s: State) -> Outcome:
    """Open the next assumption's level, which stays empty if the assumption already holds."""
    lit = s.assumptions.at[s.trail.level]
    value = s.trail.value(lit)
    if value < 0:
        blame_for_literal(s, lit)
        return UNSATISFIABLE
    s.trail.open_level()
    if value == 0:
        s.trail.assign(lit, 0)
    return SEARCHING


@cfunc
@nogil
def blame_for_literal(s: State, lit: Lit) -> Void:
    """Set `s.failed` and `s.failed_id` for an assumption that is false."""
    var = var_of(lit)
    s.clause.size = 0
    s.clause.push(negated(lit))
    if s.trail.level_of(var) == 0:
        hint_unit(s, lit)
        keep_blame(s, s.proof.add(s.clause))
    elif s.trail.reason(var) == 0:
        s.clause.push(lit)  # its negation is assumed too, and a tautology needs no proof
        keep_blame(s, 0)
    else:
        blame_for_clause(s, s.trail.reason(var))


@cfunc
@nogil
def blame_for_clause(s: State, ref: ClauseRef) -> Void:
    """Extend `s.clause` by the assumptions that make this clause false."""
    assume_negated_clause(s)
    justify_clause(s, ref)
    s.analysis.clear(s.trail)
    keep_blame(s, s.proof.add(s.clause))


@cfunc
@nogil
def keep_blame(s: State, clause_id: ClauseId) -> Void:
    s.failed_id = clause_id
    for i in range(s.clause.size):
        s.failed.push(s.clause.at[i])
