"""Bounded variable elimination (Eén and Biere, 2005).

A variable's clauses are replaced by their resolvents on it, if these are not many more. Each
resolvent is a lemma with its two parents as hints. The parents go to the extension.
"""

import cython
from cython import cclass, cfunc, declare, exceptval, final, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Ints
    from proofsat_checker._base.kinds import BytePtr, Flag, Int, Long, Void

    from ..search.clauses import derive_clause, is_satisfied, mark_clause, remove_clause, set_aside
    from ..search.collect import collect_if_outgrown, room_to_grow
    from ..search.decide import withdraw
    from ..search.load import copy_open_literals
    from ..state.arena import Arena
    from ..state.buckets import Buckets
    from ..state.flags import IN_COMMON, REMOVED, TO_ELIMINATE
    from ..state.kinds import ClauseRef, Lit, Var
    from ..state.literals import negated, positive, var_of
    from ..state.state import State
    from .definitions import Side, find_definition


LONGEST_RESOLVENT = declare(Int, 100)
MOST_OCCURRENCES = declare(Int, 1000)


@final
@cclass
class Eliminator:
    candidates: Buckets  # the variables to try, cheapest first
    counts: Ints  # by literal: its live irredundant clauses
    ours: Side
    theirs: Side
    pairs: Ints  # of clauses to resolve
    slack: Long  # how many clauses an elimination may add

    def __init__(self) -> None:
        self.candidates = Buckets()
        self.counts = Ints()
        self.ours = Side()
        self.theirs = Side()
        self.pairs = Ints()
        self.slack = 0


@cfunc
@nogil
def eliminate(s: State, e: Eliminator, limit: Long) -> Flag:
    """Returns whether every candidate was tried. `rewatch` must follow."""
    s.watches.list_occurrences(s.arena)
    s.counters.ticks += s.watches.pool.size // 2
    e.candidates.grow(s.variables.count)
    e.counts.resize(s.trail.values.size, 0)
    for lit in range(e.counts.size):
        e.counts.at[lit] = s.watches.count(lit)
    for var in range(1, s.variables.count + 1):
        reschedule(s, e, var)
    room = room_to_grow(s)
    while e.candidates.size > 0 and s.may_go_on(limit):
        room = collect_if_outgrown(s, room)
        var = e.candidates.pop()
        s.flags.drop(var, TO_ELIMINATE)
        is_free: Flag = s.may_remove(var) and not s.flags.has(var, IN_COMMON)
        if is_free and plan_resolvents(s, e, positive(var)):
            replace_by_resolvents(s, e, positive(var))
    finished: Flag = e.candidates.size == 0
    e.candidates.discard()
    e.counts.discard()
    drop_learnt_with_removed(s)
    return finished


@cfunc
@nogil
@exceptval(check=False)
def reschedule(s: State, e: Eliminator, var: Var) -> Void:
    if s.flags.has(var, TO_ELIMINATE) and s.may_remove(var):
        ours: Long = e.counts.at[positive(var)]
        theirs: Long = e.counts.at[negated(positive(var))]
        cost: Long = ours * theirs + ours + theirs
        e.candidates.put(var, min(cost, 2048 + cost // 128))  # high costs are told apart coarsely


@cfunc
@nogil
@exceptval(check=False)
def recount(s: State, e: Eliminator, ref: ClauseRef, change: Int) -> Void:
    for i in range(s.arena.size(ref)):
        lit = s.arena.lit(ref, i)
        e.counts.at[lit] = e.counts.at[lit] + change
        reschedule(s, e, var_of(lit))
    s.counters.ticks += s.arena.size(ref)


@cfunc
@nogil
def gather(s: State, e: Eliminator, lit: Lit, side: Side) -> Void:
    """The live clauses of `lit`. Those that a new unit satisfies are removed on the way."""
    side.refs.size = side.gate_size = 0
    kept: Long = s.watches.start(lit)
    s.counters.ticks += 1 + s.watches.count(lit)
    for place in range(s.watches.start(lit), s.watches.end(lit)):
        ref = s.watches.clause_at(place)
        if not s.arena.is_garbage(ref) and is_satisfied(s, ref):
            remove_clause(s, ref)
            recount(s, e, ref, -1)
        if not s.arena.is_garbage(ref):
            side.refs.push(ref)
            s.watches.pool.at[kept] = s.watches.pool.at[place]
            kept += 1
    s.watches.set_end(lit, kept)


@cfunc
@nogil
def plan_resolvents(s: State, e: Eliminator, lit: Lit) -> Flag:
    """List the pairs whose resolvent is needed. Returns false if they are too many or too long."""
    fewer = min(e.counts.at[lit], e.counts.at[negated(lit)])
    if fewer > 0 and e.counts.at[lit] + e.counts.at[negated(lit)] > MOST_OCCURRENCES:
        return False
    gather(s, e, lit, e.ours)
    gather(s, e, negated(lit), e.theirs)
    has_gate: Flag = s.settings.gates and find_definition(s, lit, e.ours, e.theirs)
    most: Long = 2 * (e.ours.refs.size + e.theirs.refs.size + e.slack)
    e.pairs.size = 0
    fits: Flag = True
    for i in range(e.ours.refs.size):
        ref = e.ours.refs.at[i]
        first: Long = e.theirs.gate_size if i < e.ours.gate_size else 0
        end: Long = e.theirs.gate_size if has_gate and i >= e.ours.gate_size else e.theirs.refs.size
        mark_clause(s, ref, 1)
        for k in range(first, end):
            added = literals_added(s.arena, s.lit_marks.at, e.theirs.refs.at[k], lit)
            s.counters.ticks += 1
            if added > 0:
                e.pairs.push(ref)
                e.pairs.push(e.theirs.refs.at[k])
                fits = e.pairs.size <= most and s.arena.size(ref) + added - 2 <= LONGEST_RESOLVENT
                if not fits:
                    break
        mark_clause(s, ref, 0)
        if not fits:
            return False
    s.counters.gates += has_gate
    return True


@cfunc
@inline
@nogil
@exceptval(check=False)
def literals_added(arena: Arena, marks: BytePtr, ref: ClauseRef, pivot: Lit) -> Long:
    """How many literals of a clause the marked one lacks, or 0 if they resolve to a tautology."""
    count: Long = 0
    for i in range(arena.size(ref)):
        lit = arena.lit(ref, i)
        if marks[negated(lit)] and lit != negated(pivot):
            return 0
        count += not marks[lit]
    return count


@cfunc
@nogil
def replace_by_resolvents(s: State, e: Eliminator, lit: Lit) -> Void:
    s.counters.eliminated += 1
    s.flags.put(var_of(lit), REMOVED)
    withdraw(s, var_of(lit))
    for i in range(0, e.pairs.size, 2):
        if s.empty_id == 0:
            add_resolvent(s, e, e.pairs.at[i], e.pairs.at[i + 1], var_of(lit))
    set_side_aside(s, e, lit, e.ours)
    set_side_aside(s, e, negated(lit), e.theirs)


@cfunc
@nogil
def add_resolvent(s: State, e: Eliminator, first: ClauseRef, second: ClauseRef, pivot: Var) -> Void:
    s.given.size = 0
    for side in range(2):
        parent = second if side else first
        for i in range(s.arena.size(parent)):
            if var_of(s.arena.lit(parent, i)) != pivot:
                s.given.push(s.arena.lit(parent, i))
    if copy_open_literals(s):
        s.proof.hint(s.arena.id_of(first))
        s.proof.hint(s.arena.id_of(second))
        ref = derive_clause(s, False, 0)
        if ref != 0:
            s.watches.connect(s.arena, ref)
            recount(s, e, ref, 1)


@cfunc
@nogil
def set_side_aside(s: State, e: Eliminator, lit: Lit, side: Side) -> Void:
    for i in range(side.refs.size):
        ref = side.refs.at[i]
        set_aside(s, lit, s.arena.words.at, ref, s.arena.size(ref), s.arena.id_of(ref))
        s.arena.set_garbage(ref)
        s.flags.put_on_clause(s.arena, ref, TO_ELIMINATE)
        recount(s, e, ref, -1)


@cfunc
@nogil
def drop_learnt_with_removed(s: State) -> Void:
    for i in range(s.arena.clauses.size):
        ref = s.arena.clauses.at[i]
        if s.arena.is_learnt(ref) and not s.arena.is_garbage(ref):
            for k in range(s.arena.size(ref)):
                if s.flags.has(var_of(s.arena.lit(ref, k)), REMOVED):
                    remove_clause(s, ref)
                    break
