"""Moving input clauses from the inbox into the arena.

A clause with a repeated or false literal is replaced by a clean lemma, as strict LRAT checkers
refuse the former as a hint. A tautology or a satisfied clause is deleted.
"""

import cython
from cython import cfunc, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Ints
    from proofsat_checker._base.kinds import Flag, Long, Void
    from proofsat_checker._base.sort import item_of

    from ..state.flags import FROZEN
    from ..state.kinds import ClauseId
    from ..state.literals import negated, var_of
    from ..state.state import State
    from .backtrack import backtrack
    from .clauses import derive_clause, hint_unit, store_clause
    from .decide import enlist
    from .restore import restore_wanted, want_back


@cfunc
@nogil
def admit_variables(s: State, lits: Ints, start: Long) -> Void:
    s.variables.admit(lits, start)
    s.grow()
    # A seed other than 0 starts the order of the new variables at a random one of them.
    count = s.variables.admitted.size
    offset = s.random.below(count) if s.settings.seed != 0 and count > 0 else 0
    for i in range(count):
        enlist(s, item_of(s.variables.admitted.at[(offset + i) % count]))
    s.variables.admitted.size = 0
    s.variables.admitted.trim_if_sparse()
    if s.counters.eliminated + s.counters.substituted > s.counters.restored:
        for i in range(start, lits.size):
            if lits.at[i] != 0:
                want_back(s, var_of(s.variables.imported(lits.at[i])))
        restore_wanted(s)


@cfunc
@nogil
def import_literals(s: State, lits: Ints) -> Void:
    """Turn the user's literals into internal ones, in place, and freeze their variables."""
    admit_variables(s, lits, 0)
    for i in range(lits.size):
        lits.at[i] = s.variables.imported(lits.at[i])
        s.flags.put(var_of(lits.at[i]), FROZEN)


@cfunc
@nogil
def load_clauses(s: State) -> Flag:
    """Empty the inbox. Returns false if the host stops that."""
    if s.inbox.is_empty():
        return True
    backtrack(s, 0)
    known = s.arena.clauses.size
    while not s.inbox.is_empty() and s.empty_id == 0 and not s.must_stop():
        load_clause(s, s.inbox.take(s.variables, s.given))
    if s.inbox.is_empty() or s.empty_id != 0:
        s.inbox.clear()
    if s.arena.clauses.size > 2 * known:
        s.watches.rebuild(s.arena)
    else:
        s.watches.attach_from(s.arena, known)
    return s.inbox.is_empty()


@cfunc
@nogil
def load_clause(s: State, clause_id: ClauseId) -> Void:
    """Load `s.given`, which has this id in the proof."""
    s.counters.ticks += 1 + s.given.size
    s.counters.side_ticks += 1 + s.given.size
    if not copy_open_literals(s):
        s.proof.delete(clause_id, s.given.at, 0, s.given.size)
    elif 0 < s.clause.size == s.given.size:
        store_clause(s, clause_id, False, 0)
    else:
        s.proof.hint(clause_id)
        derive_clause(s, False, 0)
        if s.empty_id == 0:
            s.proof.delete(clause_id, s.given.at, 0, s.given.size)


@cfunc
@nogil
def copy_open_literals(s: State) -> Flag:
    """Copy `s.given` to `s.clause` without repeats, and with hints in place of false literals.

    Returns false, and leaves no hints, if the clause is always true.
    """
    marks = s.lit_marks.at
    needed: Flag = True
    s.clause.size = 0
    for i in range(s.given.size):
        lit = s.given.at[i]
        if s.trail.value(lit) > 0 or marks[negated(lit)]:
            needed = False
        elif not marks[lit]:
            marks[lit] = 1
            if s.trail.value(lit) < 0:
                hint_unit(s, lit)
            else:
                s.clause.push(lit)
    for i in range(s.given.size):
        marks[s.given.at[i]] = 0
    if not needed:
        s.proof.hints.size = 0
    return needed
