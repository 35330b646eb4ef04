"""A second, small engine that solves the clauses around one variable.

Its lemmas have ids of their own and stay in its own log. When a result is wanted, just the lemmas
behind it are copied into the real proof.
"""

import cython
from cython import cclass, cfunc, declare, exceptval, final, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Ints, Longs
    from proofsat_checker._base.kinds import Flag, Int, Long, LongPtr, Void

    from ..search.assume import set_assumptions
    from ..search.backtrack import unassign_above
    from ..search.clauses import derive_clause
    from ..search.decide import decide
    from ..search.learn import learn_from
    from ..search.load import copy_open_literals
    from ..search.propagate import propagate
    from ..state.kinds import ClauseId, ClauseRef, Lit, Outcome, Var
    from ..state.literals import negated, positive, sign_of, signed_lit, var_of
    from ..state.state import SEARCHING, UNSATISFIABLE, State


FIRST_LOCAL_ID = declare(ClauseId, 0x1000000000000000)
WINDOW_VARIABLES = declare(Int, 512)


@final
@cclass
class Window:
    inner: State  # its "user's numbers" are the variables of the outer engine
    count: Int  # of the inner variables in use
    inner_vars: Ints  # by outer variable, or 0
    starts: Longs  # by local lemma: where its step is in the inner log
    copies: Longs  # by local lemma: its id in the real proof, or 0, or 1 while it is wanted

    def __init__(self, inner: State) -> None:
        self.inner = inner
        self.count = 0
        self.inner_vars = Ints()
        self.starts = Longs()
        self.copies = Longs()

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def outer_lit(self, lit: Lit) -> Lit:
        return signed_lit(self.inner.variables.external.at[var_of(lit)], sign_of(lit))


@cfunc
@nogil
def open_window(s: State, w: Window, inner: State) -> Void:
    w.inner_vars.resize(s.variables.count + 1, 0)
    if inner.variables.count == 0:
        inner.variables.count = WINDOW_VARIABLES
        inner.variables.external.resize(WINDOW_VARIABLES + 1, 0)
        inner.grow()
    inner.proof.enabled = True
    inner.proof.next_id = FIRST_LOCAL_ID


@cfunc
@nogil
def enter_variable(w: Window, var: Var) -> Var:
    if w.inner_vars.at[var] == 0:
        w.count += 1
        w.inner_vars.at[var] = w.count
        w.inner.variables.external.at[w.count] = var
    return w.inner_vars.at[var]


@cfunc
@nogil
def enter_clause(s: State, w: Window, inner: State, ref: ClauseRef) -> Void:
    inner.clause.size = 0
    for i in range(s.arena.size(ref)):
        lit = s.arena.lit(ref, i)
        inner.clause.push(signed_lit(enter_variable(w, var_of(lit)), sign_of(lit)))
    inner.watches.attach(inner.arena, inner.arena.add(inner.clause, s.arena.id_of(ref), False, 0))


@cfunc
@nogil
def solve_window(s: State, w: Window, inner: State, assumed: Ints) -> Outcome:
    """A bare search with random phases, and few conflicts to spend."""
    if inner.queue.clock == 0:
        for var in range(w.count, 0, -1):
            inner.queue.append(var)
        inner.queue.rewind()
    set_assumptions(inner, assumed)
    for var in range(1, w.count + 1):
        inner.phases.saved.at[var] = 2 * s.random.below(2) - 1
    inner.conflict_limit = inner.counters.conflicts + 100
    inner.counters.ticks = w.count // 2
    outcome: Outcome = SEARCHING
    while outcome == SEARCHING:
        conflict = propagate(inner) if inner.empty_id == 0 else 0
        if inner.empty_id != 0:
            outcome = UNSATISFIABLE
        else:
            outcome = learn_from(inner, conflict) if conflict != 0 else decide(inner)
    s.counters.ticks += inner.counters.ticks
    return outcome


@cfunc
@nogil
def adopt_refutation(s: State, w: Window, inner: State) -> ClauseRef:
    """Derive in the outer engine the clause that forbids the last assumptions, or its part."""
    copy_lemmas(s, w, inner.proof.steps, inner.empty_id if inner.empty_id else inner.failed_id)
    if inner.empty_id != 0:
        s.empty_id = w.copies.at[inner.empty_id - FIRST_LOCAL_ID]
        return 0
    s.given.size = 0
    for i in range(inner.failed.size):
        s.given.push(w.outer_lit(inner.failed.at[i]))
    if not copy_open_literals(s):
        return 0
    s.proof.hint(w.copies.at[inner.failed_id - FIRST_LOCAL_ID])
    return derive_clause(s, False, 0)


@cfunc
@nogil
def copy_lemmas(s: State, w: Window, steps: Longs, wanted: ClauseId) -> Void:
    words = steps.at
    w.starts.size = 0
    start: Long = 0
    while start < steps.size:
        if words[start] > 0:
            w.starts.push(start)
        start += 3 + words[start + 1] + words[start + 2]
    w.copies.resize(w.starts.size, 0)
    copies = w.copies.at
    copies[wanted - FIRST_LOCAL_ID] = 1
    for lemma in range(w.starts.size - 1, -1, -1):
        hints: Long = w.starts.at[lemma] + 3 + words[w.starts.at[lemma] + 1]
        for i in range(
            hints, hints + words[w.starts.at[lemma] + 2] if copies[lemma] == 1 else hints
        ):
            if words[i] >= FIRST_LOCAL_ID and copies[words[i] - FIRST_LOCAL_ID] == 0:
                copies[words[i] - FIRST_LOCAL_ID] = 1
    for lemma in range(w.starts.size):
        if copies[lemma] == 1:
            hints = read_lemma(s, words, w.starts.at[lemma])
            for i in range(hints, hints + words[w.starts.at[lemma] + 2]):
                is_local: Flag = words[i] >= FIRST_LOCAL_ID
                s.proof.hint(copies[words[i] - FIRST_LOCAL_ID] if is_local else words[i])
            copies[lemma] = s.proof.add(s.clause)


@cfunc
@nogil
def read_lemma(s: State, words: LongPtr, start: Long) -> Long:
    """Put the literals of a step into `s.clause`, and return where its hints start."""
    s.clause.size = 0
    for i in range(start + 3, start + 3 + words[start + 1]):
        s.clause.push(signed_lit(max(words[i], -words[i]), words[i]))
    return start + 3 + words[start + 1]


@cfunc
@nogil
def close_window(s: State, w: Window, inner: State) -> Void:
    """Delete the copied lemmas, and empty the inner engine."""
    for lemma in range(w.copies.size):
        if w.copies.at[lemma] != 0:
            read_lemma(s, inner.proof.steps.at, w.starts.at[lemma])
            s.proof.delete(w.copies.at[lemma], s.clause.at, 0, s.clause.size)
    unassign_above(inner, 0)
    for var in range(1, w.count + 1):
        w.inner_vars.at[inner.variables.external.at[var]] = 0
        inner.trail.values.at[positive(var)] = inner.trail.values.at[negated(positive(var))] = 0
    inner.trail.close_gaps()
    inner.watches.clear(2 * w.count + 2)
    inner.queue.clear()
    inner.arena.words.size = inner.arena.clauses.size = inner.proof.steps.size = 0
    inner.assumptions.size = inner.empty_id = inner.failed_id = 0
    w.count = w.copies.size = 0
