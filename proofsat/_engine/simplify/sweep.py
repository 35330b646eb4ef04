"""SAT sweeping (Biere, Fazekas, Fleury and Froleyks, 2024).

The clauses around a variable are solved on their own, in search of constant and equivalent
literals; see partition.py. Of two that are equivalent, one replaces the other at once, so that the
next window shows the structure that they share.
"""

import cython
from cython import cclass, cfunc, declare, final, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Ints
    from proofsat_checker._base.kinds import Flag, Int, Long, Void
    from proofsat_checker._base.sort import item_of, ranked, sort

    from ..search.clauses import remove_clause, shorten_clause, tidy_clause
    from ..search.load import copy_open_literals
    from ..state.flags import TO_SWEEP
    from ..state.kinds import ClauseRef, Lit, Var
    from ..state.literals import negated, positive, var_of
    from ..state.state import State
    from ..state.watches import make_watch
    from .partition import Partition, find_equivalences
    from .window import (
        WINDOW_VARIABLES,
        Window,
        close_window,
        enter_clause,
        enter_variable,
        open_window,
    )


MOST_SWEPT_OCCURRENCES = declare(Int, 200)  # a variable in more clauses would fill a window alone


@final
@cclass
class Sweeper:
    window: Window
    schedule: Ints  # the variables still to try, the next one last
    partition: Partition
    entered: Ints  # the clauses in the window
    passes: Long  # over all variables; later ones look further

    def __init__(self, inner: State) -> None:
        self.window = Window(inner)
        self.schedule = Ints()
        self.partition = Partition()
        self.entered = Ints()
        self.passes = 0


@cfunc
@nogil
def sweep(s: State, p: Sweeper, budget: Long, most: Long) -> Void:
    """Each find adds to the budget of ticks, up to `most`. `rewatch` must follow."""
    s.watches.list_occurrences(s.arena)
    schedule_sweep(s, p)
    limit: Long = s.counters.ticks + budget
    last: Long = s.counters.ticks + most
    while p.schedule.size > 0 and s.may_go_on(limit):
        var = p.schedule.pop()
        if s.flags.has(var, TO_SWEEP) and s.is_active(var):
            s.flags.drop(var, TO_SWEEP)
            before = s.counters.swept
            sweep_around(s, p, p.window, var, last)
            limit = min(limit + (s.counters.swept - before) * s.settings.sweep_reward, last)
    if p.schedule.size == 0:
        p.passes += 1
        for var in range(1, s.variables.count + 1):
            s.flags.put(var, TO_SWEEP)
    p.schedule.discard()


@cfunc
@nogil
def schedule_sweep(s: State, p: Sweeper) -> Void:
    """Variables with few clauses first."""
    s.keys.size = p.schedule.size = 0
    for var in range(1, s.variables.count + 1):
        ours = s.watches.count(positive(var))
        theirs = s.watches.count(negated(positive(var)))
        if (
            s.flags.has(var, TO_SWEEP)
            and min(ours, theirs) > 0
            and ours + theirs <= MOST_SWEPT_OCCURRENCES
        ):
            s.keys.push(ranked(ours + theirs, var))
    sort(s.keys)
    for i in range(s.keys.size - 1, -1, -1):
        p.schedule.push(item_of(s.keys.at[i]))


@cfunc
@nogil
def sweep_around(s: State, p: Sweeper, w: Window, centre: Var, limit: Long) -> Void:
    open_window(s, w, w.inner)
    fixed = s.trail.lits.size
    fill_window(s, p, w, centre)
    p.partition.found.size = 0
    if s.empty_id == 0 and s.trail.lits.size == fixed:  # else the window may hold a fixed variable
        find_equivalences(s, p.partition, w, limit)
    for index in range(1, w.count // 5):  # these have had a fair view
        s.flags.drop(w.inner.variables.external.at[index], TO_SWEEP)
    close_window(s, w, w.inner)
    found = p.partition.found.at
    for i in range(0, p.partition.found.size, 4):
        replace_literal(s, found[i], found[i + 1], found[i + 2])
        replace_literal(s, negated(found[i]), negated(found[i + 1]), found[i + 3])
        s.flags.put(var_of(found[i + 1]), TO_SWEEP)
        p.schedule.push(var_of(found[i + 1]))


@cfunc
@nogil
def fill_window(s: State, p: Sweeper, w: Window, centre: Var) -> Void:
    """Breadth first from the centre, which becomes inner variable 1."""
    most_variables: Long = min(s.settings.sweep_size << min(p.passes, 4), WINDOW_VARIABLES)
    enter_variable(w, centre)
    p.entered.size = 0
    expanded: Int = 0
    for _ in range(3 + min(p.passes, 2)):
        layer_end = w.count
        while expanded < layer_end:
            expanded += 1
            lit = w.outer_lit(positive(expanded))
            if s.watches.count(lit) + s.watches.count(negated(lit)) <= MOST_SWEPT_OCCURRENCES:
                enter_occurrences(s, p, lit, most_variables)
                enter_occurrences(s, p, negated(lit), most_variables)
    for i in range(p.entered.size):
        s.arena.set_marked(p.entered.at[i], False)


@cfunc
@nogil
def enter_occurrences(s: State, p: Sweeper, lit: Lit, most_variables: Long) -> Void:
    for place in range(s.watches.start(lit), s.watches.end(lit)):
        if p.entered.size >= 8 * most_variables or s.trail.value(lit) != 0:
            break
        ref = s.watches.clause_at(place)
        s.counters.ticks += 2
        if not s.arena.is_garbage(ref) and not s.arena.is_marked(ref) and s.empty_id == 0:
            variables: Long = p.window.count
            is_tidy: Flag = True
            for i in range(s.arena.size(ref)):
                variables += p.window.inner_vars.at[var_of(s.arena.lit(ref, i))] == 0
                is_tidy &= s.trail.value(s.arena.lit(ref, i)) == 0
            if not is_tidy:
                tidy_clause(s, ref)
            if variables <= most_variables and not s.arena.is_garbage(ref) and s.empty_id == 0:
                s.arena.set_marked(ref, True)
                p.entered.push(ref)
                enter_clause(s, p.window, p.window.inner, ref)


@cfunc
@nogil
def replace_literal(s: State, old: Lit, new: Lit, implication: ClauseRef) -> Void:
    """In every listed clause, by the clause (-old, new), which is in no list and so stays."""
    for i in range(s.watches.count(old)):
        ref = s.watches.clause_at(s.watches.start(old) + i)
        if s.arena.is_garbage(ref) or s.empty_id != 0 or s.trail.value(old) != 0:
            continue
        s.given.size = 0
        had_new: Flag = False
        for k in range(s.arena.size(ref)):
            had_new |= s.arena.lit(ref, k) == new
            s.given.push(new if s.arena.lit(ref, k) == old else s.arena.lit(ref, k))
        if not copy_open_literals(s):
            remove_clause(s, ref)
            continue
        s.proof.hint(s.arena.id_of(implication))
        s.proof.hint(s.arena.id_of(ref))
        shorten_clause(s, ref)
        if s.clause.size > 1 and not had_new:
            s.watches.push(new, make_watch(ref, 0, False))
    s.watches.set_end(old, s.watches.start(old))
