"""Conflict-driven clause learning: the loop that everything else serves."""

import cython
from cython import cfunc, nogil

if not cython.compiled:
    from .collect import should_tidy, tidy
    from .decide import decide
    from .kinds import Outcome
    from .learn import learn_from
    from .load import load_clauses
    from .mode import should_switch_mode, switch_mode
    from .propagate import propagate
    from .reduce import reduce, should_reduce
    from .rephase import rephase, should_rephase
    from .restart import restart, should_restart
    from .selfcheck import check_invariants
    from .state import SEARCHING, STOPPED, UNSATISFIABLE, State


@cfunc
@nogil
def search(s: State) -> Outcome:
    if not s.inbox.is_empty():
        load_clauses(s)
    if s.empty_id == 0 and not s.inbox.is_empty():
        return STOPPED
    outcome: Outcome = SEARCHING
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
        elif should_reduce(s):
            reduce(s)
        elif should_switch_mode(s):
            switch_mode(s)
        elif should_restart(s):
            restart(s)
        elif should_rephase(s):
            rephase(s)
        else:
            if s.settings.self_check:
                check_invariants(s)
            outcome = decide(s)
    return outcome
