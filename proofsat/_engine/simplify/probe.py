"""Failed-literal probing (Freeman, 1995) on the roots of the binary implication graph.

If deciding a literal leads to a conflict, the negation of its first unique implication point is a
unit, logged as any learnt clause is.
"""

import cython
from cython import cfunc, exceptval, nogil

if not cython.compiled:
    from proofsat_checker._base.kinds import Flag, Long, Void

    from ..search.backtrack import unassign_above
    from ..search.clauses import derive_clause
    from ..search.learn import resolve_to_first_uip
    from ..search.propagate import propagate
    from ..search.retrace import hint_resolution
    from ..state.kinds import Lit
    from ..state.literals import negated, var_of
    from ..state.state import State
    from ..state.watches import is_binary


@cfunc
@nogil
def probe(s: State, cursor: Lit, limit: Long) -> Lit:
    """Go on from the literal `cursor`, and return where to go on next time."""
    for _ in range(2 * s.variables.count):
        if not s.may_go_on(limit):
            break
        cursor = cursor + 1 if 2 <= cursor <= 2 * s.variables.count else 2
        s.counters.ticks += 1
        if (
            s.is_active(var_of(cursor))
            and has_binary(s, negated(cursor))
            and not has_binary(s, cursor)
        ):
            probe_literal(s, cursor)
    return cursor


@cfunc
@nogil
@exceptval(check=False)
def has_binary(s: State, lit: Lit) -> Flag:
    """Binary clauses come first in a list that was rebuilt."""
    return s.watches.count(lit) > 0 and is_binary(s.watches.pool.at[s.watches.start(lit)])


@cfunc
@nogil
def probe_literal(s: State, lit: Lit) -> Void:
    s.trail.open_level()
    s.trail.assign(lit, 0)
    conflict = propagate(s)
    if conflict != 0:
        resolve_to_first_uip(s, s.trail, s.arena, s.analysis, conflict)
        hint_resolution(s)
        s.analysis.clear(s.trail)
    unassign_above(s, 0)
    if conflict != 0:
        s.counters.failed_literals += 1
        derive_clause(s, False, 0)
        propagate(s)
