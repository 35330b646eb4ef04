"""Solving under assumptions (Eén and Sörensson, 2003): they are the first decisions.

Lemmas therefore never depend on them. When one is found false, the clause that forbids it and the
assumptions behind it is logged as a lemma, which is what the checker confirms.
"""

import cython
from cython import cfunc, nogil

if not cython.compiled:
    from proofsat_checker._base.kinds import Void

    from .clauses import hint_unit
    from .justify import assume_negated_clause, justify_clause
    from .kinds import Lit, Outcome
    from .literals import negated, var_of
    from .state import SEARCHING, UNSATISFIABLE, State


@cfunc
@nogil
def assume_next(s: State) -> Outcome:
    """Open the next assumption's level, which stays empty if the assumption already holds."""
    lit = s.assumptions.at[s.trail.level]
    value = s.trail.value(lit)
    if value < 0:
        blame(s, lit)
        return UNSATISFIABLE
    s.trail.open_level()
    if value == 0:
        s.trail.assign(lit, 0)
    return SEARCHING


@cfunc
@nogil
def blame(s: State, lit: Lit) -> Void:
    """Set `s.failed` and `s.failed_id` for an assumption that is false."""
    var = var_of(lit)
    s.clause.size = 0
    s.clause.push(negated(lit))
    if s.trail.level_of(var) == 0:
        hint_unit(s, lit)
        s.failed_id = s.proof.add(s.clause)
    elif s.trail.reason(var) == 0:
        s.clause.push(lit)  # its negation is assumed too, and a tautology needs no proof
    else:
        assume_negated_clause(s)
        justify_clause(s, s.trail.reason(var))
        s.analysis.clear(s.trail)
        s.failed_id = s.proof.add(s.clause)
    for i in range(s.clause.size):
        s.failed.push(s.clause.at[i])


@cfunc
@nogil
def forget_blame(s: State) -> Void:
    if s.failed_id != 0 and s.failed.size > 1:  # checkers disagree on deleted units
        s.proof.delete(s.failed_id, s.failed.at, 0, s.failed.size)
    s.failed_id = 0
    s.failed.size = 0
