"""Finding the constant and equivalent literals of a window.

Each variable has a signature: a hash of where its value differed from that in the first model. Only
variables with one signature can be equivalent, and only those with signature 0 constant. Each such
guess is put to the window's solver, whose models tell further variables apart.
"""

import cython
from cython import cclass, cfunc, final, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Ints, Longs
    from proofsat_checker._base.kinds import Flag, Int, Long, Void
    from proofsat_checker._base.sort import item_of, ranked, sort

    from ..search.clauses import set_pair
    from ..state.kinds import Lit, Outcome, Var
    from ..state.literals import negated
    from ..state.state import SATISFIABLE, UNSATISFIABLE, State
    from .window import Window, adopt_refutation, solve_window


@final
@cclass
class Partition:
    firsts: Ints  # by inner variable: its literal that is true in the first model
    signatures: Ints
    members: Longs  # the variables that may still have a partner, ranked by signature
    assumed: Ints
    found: Ints  # for each equivalence: two outer literals, and the clauses of both implications

    def __init__(self) -> None:
        self.firsts = Ints()
        self.signatures = Ints()
        self.members = Longs()
        self.assumed = Ints()
        self.found = Ints()


@cfunc
@nogil
def find_equivalences(s: State, p: Partition, w: Window, limit: Long) -> Void:
    """Units are derived on the way. Equivalences are derived too, and listed in `p.found`."""
    p.found.size = p.members.size = p.assumed.size = p.signatures.size = 0
    p.signatures.resize(w.count + 1, 0)
    p.firsts.resize(w.count + 1, 0)
    outcome = solve_window(s, w, w.inner, p.assumed)
    if outcome == UNSATISFIABLE:
        adopt_refutation(s, w, w.inner)
    for var in range(1, w.count + 1 if outcome == SATISFIABLE else 0):
        p.firsts.at[var] = w.inner.trail.true_lit(var)
        p.members.push(var)
    for _ in range(4 if outcome == SATISFIABLE else 0):
        try_both(s, p, w, 0, 0)
    while p.members.size > 0 and s.may_go_on(limit):
        for i in range(p.members.size):
            var = item_of(p.members.at[i])
            p.members.at[i] = ranked(p.signatures.at[var], var)
        sort(p.members)
        test_guesses(s, p, w)


@cfunc
@nogil
def test_guesses(s: State, p: Partition, w: Window) -> Void:
    """Go through the sorted members once, and keep those that need another look."""
    members = p.members.at
    size = p.members.size
    kept: Long = 0
    start: Long = 0
    while start < size and s.empty_id == 0:
        signature = members[start] >> 32
        leader: Var = item_of(members[start]) if signature != 0 else 0
        start += signature != 0
        while start < size and members[start] >> 32 == signature and s.empty_id == 0:
            var = item_of(members[start])
            start += 1
            if p.signatures.at[var] != p.signatures.at[leader] or can_differ(s, p, w, leader, var):
                members[kept] = var
                kept += 1
    p.members.size = kept


@cfunc
@nogil
def can_differ(s: State, p: Partition, w: Window, leader: Var, var: Var) -> Flag:
    """Whether a model tells them apart. Leader 0 stands for a constant."""
    lit: Lit = p.firsts.at[var]
    other: Lit = p.firsts.at[leader] if leader != 0 else 0
    outcome = try_both(s, p, w, negated(lit), other)
    if outcome == UNSATISFIABLE and leader != 0:
        outcome = try_both(s, p, w, lit, negated(other))
    if outcome == UNSATISFIABLE:
        s.counters.swept += 1
        forward = adopt_refutation(s, w, w.inner)
        if leader != 0 and forward != 0 and try_both(s, p, w, negated(lit), other) == UNSATISFIABLE:
            backward = adopt_refutation(s, w, w.inner)
            if backward != 0:
                p.found.push(w.outer_lit(lit))
                p.found.push(w.outer_lit(other))
                p.found.push(forward)
                p.found.push(backward)
    return outcome == SATISFIABLE


@cfunc
@nogil
def try_both(s: State, p: Partition, w: Window, a: Lit, b: Lit) -> Outcome:
    """Solve with up to two inner literals assumed. A model goes into the signatures."""
    p.assumed.size = 0
    if a != 0:
        set_pair(p.assumed, a, b if b != 0 else a)
    outcome = solve_window(s, w, w.inner, p.assumed)
    if outcome == SATISFIABLE:
        salt: Int = 1 + s.random.below(0x7FFFFFFF)
        values = w.inner.trail.values.at
        signatures = p.signatures.at
        for var in range(1, w.count + 1):
            signatures[var] ^= salt if values[p.firsts.at[var]] < 0 else 0
    return outcome
