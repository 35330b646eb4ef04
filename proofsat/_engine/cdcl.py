"""Conflict-driven clause learning: the loop that everything else serves."""

import cython
from cython import cfunc, nogil

if not cython.compiled:
    from .search.assume import assume_next, blame_for_clause
    from .search.collect import should_tidy, tidy
    from .search.decide import decide, is_complete, next_variable
    from .search.learn import learn_from
    from .search.load import load_clauses
    from .search.lucky import should_try_luck, try_luck
    from .search.mode import should_switch_mode, switch_mode
    from .search.propagate import propagate
    from .search.reduce import reduce, should_reduce
    from .search.rephase import rephase, should_rephase
    from .search.restart import restart, should_restart
    from .search.selfcheck import check_invariants
    from .simplify.rounds import Rounds, should_simplify, simplify
    from .state.kinds import Outcome
    from .state.state import SATISFIABLE, SEARCHING, STOPPED, UNSATISFIABLE, State


@cfunc
@nogil
def search(s: State, rounds: Rounds) -> Outcome:
    outcome: Outcome = SEARCHING if load_clauses(s) else STOPPED
    while outcome == SEARCHING:
        conflict = propagate(s) if s.empty_id == 0 else 0
        if s.empty_id != 0:
            outcome = UNSATISFIABLE
        elif conflict != 0:
            outcome = learn_from(s, conflict)
        elif s.must_stop():
            outcome = STOPPED
        elif should_tidy(s):
            tidy(s)
        elif should_try_luck(s):
            try_luck(s)
        elif is_complete(s):
            outcome = decide(s)  # only assumptions are left to look at
        elif should_reduce(s):
            reduce(s)
        elif should_switch_mode(s):
            switch_mode(s)
        elif should_restart(s):
            restart(s)
        elif should_rephase(s):
            rephase(s, rounds.walker)
        elif should_simplify(s, rounds):
            simplify(s, rounds)
        else:
            if s.settings.self_check:
                check_invariants(s)
            outcome = decide(s)
    return outcome


@cfunc
@nogil
def propagate_assumptions(s: State) -> Outcome:
    """Go as far as no decision and no learning is needed."""
    outcome: Outcome = SEARCHING if load_clauses(s) else STOPPED
    while outcome == SEARCHING:
        conflict = propagate(s) if s.empty_id == 0 else 0
        if s.empty_id != 0:
            outcome = UNSATISFIABLE
        elif conflict != 0:
            s.false_clause = conflict
            s.clause.size = 0
            blame_for_clause(s, conflict)
            outcome = UNSATISFIABLE
        elif s.trail.level < s.assumptions.size:
            outcome = assume_next(s)
        else:
            outcome = SATISFIABLE if next_variable(s) == 0 else STOPPED
    return outcome
