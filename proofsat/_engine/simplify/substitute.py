"""Equivalent-literal substitution (Aspvall, Plass and Tarjan, 1979; Li, 2000).

Literals on a cycle of binary clauses are equivalent, and are replaced by one representative. For
each of them, "the representative implies it" is logged first; those lemmas are the hints for the
rewritten clauses, and then go to the extension.
"""

import cython
from cython import cclass, cfunc, declare, exceptval, final, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Ints, Longs
    from proofsat_checker._base.kinds import Flag, Int, Long, Void
    from proofsat_checker._base.sort import ranked

    from ..search.clauses import remove_clause, set_aside, set_pair, shorten_clause
    from ..search.collect import rewatch
    from ..search.decide import withdraw
    from ..search.load import copy_open_literals
    from ..search.propagate import propagate
    from ..state.flags import REMOVED
    from ..state.kinds import ClauseRef, Lit
    from ..state.literals import negated, var_of
    from ..state.state import State
    from ..state.watches import blocker_of, clause_of, is_binary


@final
@cclass
class Components:
    """The strongly connected components of the implication graph, by Tarjan's algorithm."""

    numbers: Ints  # by literal: the lowest visit number it reaches, or FINISHED
    path: Ints  # for each literal being visited: it, its visit number and its next watch
    unfinished: Ints
    representatives: Ints  # by literal; 0 if it is alone
    members: Ints  # the literals that have a representative other than themselves
    implications: Longs  # by literal: the clause by which its representative implies it

    def __init__(self) -> None:
        self.numbers = Ints()
        self.path = Ints()
        self.unfinished = Ints()
        self.representatives = Ints()
        self.members = Ints()
        self.implications = Longs()


FINISHED = declare(Int, 0x7FFFFFFF)


@cfunc
@nogil
def substitute(s: State, c: Components) -> Void:
    find_components(s, c)
    c.numbers.discard()
    c.implications.resize(c.representatives.size, 0)
    for lit in range(2, c.representatives.size):
        if c.representatives.at[lit] == lit and s.empty_id == 0:
            derive_implications(s, c, lit)
    if c.members.size > 0 and s.empty_id == 0:
        for i in range(s.arena.clauses.size):
            if not s.arena.is_garbage(s.arena.clauses.at[i]) and s.empty_id == 0:
                rewrite_clause(s, c, s.arena.clauses.at[i])
        for i in range(c.members.size):
            retire_member(s, c, c.members.at[i])
        rewatch(s)
    c.representatives.discard()
    c.members.discard()
    c.implications.discard()


@cfunc
@nogil
def find_components(s: State, c: Components) -> Void:
    c.numbers.resize(s.trail.values.size, 0)
    c.representatives.resize(s.trail.values.size, 0)
    visits: Int = 0
    for root in range(2, c.numbers.size):
        following: Lit = root if c.numbers.at[root] == 0 and s.is_active(var_of(root)) else 0
        while following != 0 or c.path.size > 0:
            if following != 0:
                visits += 1
                c.numbers.at[following] = visits
                c.unfinished.push(following)
                c.path.push(following)
                c.path.push(visits)
                c.path.push(s.watches.start(negated(following)))
            following = next_unvisited(s, c)
            if following == 0:
                leave_literal(s, c)
    s.counters.ticks += visits + s.watches.pool.size // 8


@cfunc
@nogil
@exceptval(check=False)
def next_unvisited(s: State, c: Components) -> Lit:
    lit = c.path.at[c.path.size - 3]
    numbers = c.numbers.at
    for place in range(c.path.at[c.path.size - 1], s.watches.end(negated(lit))):
        watch = s.watches.pool.at[place]
        if is_binary(watch):
            if numbers[blocker_of(watch)] == 0:
                c.path.at[c.path.size - 1] = place  # seen again on return, for its number
                return blocker_of(watch)
            numbers[lit] = min(numbers[lit], numbers[blocker_of(watch)])
    return 0


@cfunc
@nogil
def leave_literal(s: State, c: Components) -> Void:
    c.path.size -= 3
    lit = c.path.at[c.path.size]
    if c.numbers.at[lit] == c.path.at[c.path.size + 1]:
        first: Long = c.unfinished.size - 1
        best: Lit = lit
        while c.unfinished.at[first] != lit:
            if preference(s, c.unfinished.at[first]) < preference(s, best):
                best = c.unfinished.at[first]
            first -= 1
        for i in range(first, c.unfinished.size):
            c.numbers.at[c.unfinished.at[i]] = FINISHED
            c.representatives.at[c.unfinished.at[i]] = best if c.unfinished.size - first > 1 else 0
        c.unfinished.size = first


@cfunc
@inline
@nogil
@exceptval(check=False)
def preference(s: State, lit: Lit) -> Long:
    """Lower is better. A component and its negation choose the same variable."""
    return ranked(s.may_remove(var_of(lit)), lit)


@cfunc
@nogil
def derive_implications(s: State, c: Components, representative: Lit) -> Void:
    """Go through a component breadth first. If it holds a negation, the formula is refuted."""
    next_member: Long = c.members.size
    lit: Lit = representative
    while lit != 0 and lit != negated(representative):
        for place in range(s.watches.start(negated(lit)), s.watches.end(negated(lit))):
            watch = s.watches.pool.at[place]
            other = blocker_of(watch)
            is_member: Flag = is_binary(watch) and c.representatives.at[other] == representative
            if is_member and other != representative and c.implications.at[other] == 0:
                if lit != representative:
                    s.proof.hint(c.implications.at[lit])
                s.proof.hint(s.arena.id_of(clause_of(watch)))
                set_pair(s.clause, negated(representative), other)
                c.implications.at[other] = s.proof.add(s.clause)
                c.members.push(other)
        lit = c.members.at[next_member] if next_member < c.members.size else 0
        next_member += 1
    if lit != 0:
        s.trail.fix(lit, c.implications.at[lit])
        propagate(s)


@cfunc
@inline
@nogil
@exceptval(check=False)
def is_replaced(s: State, c: Components, lit: Lit) -> Flag:
    return c.implications.at[lit] != 0 and s.may_remove(var_of(lit))


@cfunc
@nogil
def rewrite_clause(s: State, c: Components, ref: ClauseRef) -> Void:
    size = s.arena.size(ref)
    first: Long = 0
    while first < size and not is_replaced(s, c, s.arena.lit(ref, first)):
        first += 1
    if first < size:
        s.given.size = 0
        for i in range(size):
            lit = s.arena.lit(ref, i)
            s.given.push(c.representatives.at[lit] if is_replaced(s, c, lit) else lit)
        if copy_open_literals(s):
            for i in range(first, size):
                if is_replaced(s, c, s.arena.lit(ref, i)):
                    s.proof.hint(c.implications.at[negated(s.arena.lit(ref, i))])
            s.proof.hint(s.arena.id_of(ref))
            shorten_clause(s, ref)
        else:
            remove_clause(s, ref)


@cfunc
@nogil
def retire_member(s: State, c: Components, lit: Lit) -> Void:
    var = var_of(lit)
    set_pair(s.clause, lit, negated(c.representatives.at[lit]))
    if s.may_remove(var):
        s.counters.substituted += 1
        s.flags.put(var, REMOVED)
        withdraw(s, var)
    if s.flags.has(var, REMOVED):
        set_aside(s, lit, s.clause.at, 0, 2, c.implications.at[lit])
    else:
        s.proof.delete(c.implications.at[lit], s.clause.at, 0, 2)
