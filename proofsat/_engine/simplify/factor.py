"""Bounded variable addition (Manthey, Heule and Biere, 2012).

If the formula has (f, Q) for each of some literals f and each of some rests Q, a new variable x
lets (x, f) and (-x, Q) stand for them all. The new clauses are RAT on x, not implied, so this is
done only when no clause or assumption can follow. Models leave x out.

Small savings blur the gates of a circuit. But in a formula that is largely at-most-one constraints
they give the search its best variables, so they are taken once a tenth of the clauses has gone.
As in Kissat, new variables are decided last, and are not factored again in the same round.
"""

import cython
from cython import cclass, cfunc, declare, exceptval, final, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Ints, Longs
    from proofsat_checker._base.kinds import BytePtr, Flag, Int, Long, Void

    from ..search.clauses import derive_clause, mark_clause, remove_clause, set_pair
    from ..search.decide import decide_last, enlist
    from ..state.arena import Arena
    from ..state.buckets import LAST_RANK, Buckets
    from ..state.hashing import scatter
    from ..state.kinds import ClauseRef, Lit
    from ..state.literals import negated, positive, var_of
    from ..state.state import State
    from ..state.watches import blocker_of, clause_of, is_binary, make_watch


LONGEST_FACTORED = declare(Int, 5)


@final
@cclass
class Factorer:
    candidates: Buckets  # of literals, the most frequent first
    saved: Long  # clauses, in all rounds
    first_new: Lit  # of this round
    factors: Ints
    quotients: Ints  # clauses of the first factor whose rest goes with every factor
    matches: Ints  # a quotient's index, a literal, and the clause of that literal and that rest
    counts: Ints  # by literal: its matches, or for a factor its number counted down from -1
    grid: Ints  # by quotient and factor: the clause
    definitions: Longs  # by factor: the id of (x, f)

    def __init__(self) -> None:
        self.candidates = Buckets()
        self.saved = self.first_new = 0
        self.factors = Ints()
        self.quotients = Ints()
        self.matches = Ints()
        self.counts = Ints()
        self.grid = Ints()
        self.definitions = Longs()


@cfunc
@nogil
def factor(s: State, f: Factorer, slack: Long, limit: Long) -> Void:
    """Each new variable saves more than `slack` clauses, or elimination would undo it.

    `rewatch` must follow.
    """
    s.watches.list_occurrences(s.arena)
    f.first_new = s.trail.values.size
    f.candidates.grow(f.first_new)
    f.counts.resize(f.first_new, 0)
    for lit in range(2, f.first_new):
        remove_repeated_pairs(s, lit)
        consider_factor(s, f, lit)
    plenty: Long = s.arena.clauses.size // 10
    while f.candidates.size > 0 and s.variables.largest < 0x7FFFFFFF and s.may_go_on(limit):
        lit = f.candidates.pop()
        gain = choose_factors(s, f, lit)
        if gain > slack + (s.settings.factor_gain if f.saved <= plenty else 0):
            introduce_variable(s, f)
            f.saved += gain
        for i in range(f.factors.size):
            f.counts.at[f.factors.at[i]] = 0
    decide_last(s, var_of(f.first_new))
    f.candidates.discard()
    f.matches.discard()


@cfunc
@nogil
def remove_repeated_pairs(s: State, lit: Lit) -> Void:
    """A copy would outlast the factoring of its twin, and be factored again in another way."""
    marks = s.lit_marks.at
    for place in range(s.watches.start(lit), s.watches.end(lit)):
        watch = s.watches.pool.at[place]
        if is_binary(watch) and blocker_of(watch) > lit:
            if marks[blocker_of(watch)]:
                remove_clause(s, clause_of(watch))
            marks[blocker_of(watch)] = 1
    for place in range(s.watches.start(lit), s.watches.end(lit)):
        marks[blocker_of(s.watches.pool.at[place])] = 0


@cfunc
@nogil
def consider_factor(s: State, f: Factorer, lit: Lit) -> Void:
    """Drop its dead clauses from its list, and queue it by the number of the others.

    So no list holds a dead clause, and a long clause is listed with its signature as the blocker.
    """
    kept: Long = s.watches.start(lit)
    s.counters.ticks += s.watches.count(lit) // 4
    for place in range(s.watches.start(lit), s.watches.end(lit)):
        watch = s.watches.pool.at[place]
        ref = clause_of(watch)
        if blocker_of(watch) == 0:
            watch = make_watch(ref, signature(s.arena, ref, 0), False)
        s.watches.pool.at[kept] = watch
        kept += not s.arena.is_garbage(ref)
    s.watches.set_end(lit, kept)
    if s.watches.count(lit) > 2 and lit < f.first_new:
        f.candidates.put(lit, max(LAST_RANK - s.watches.count(lit), 0))


@cfunc
@inline
@nogil
@exceptval(check=False)
def signature(arena: Arena, ref: ClauseRef, left_out: Lit) -> Int:
    """A bit for the size, and one of 26 for each literal; or none of them, if it is too long."""
    if arena.size(ref) > LONGEST_FACTORED:
        return 1
    bits: Int = 1 << (arena.size(ref) - 2)
    for i in range(arena.size(ref)):
        if arena.lit(ref, i) != left_out:
            bits |= 16 << scatter(arena.lit(ref, i)) % 26
    return bits


@cfunc
@inline
@nogil
@exceptval(check=False)
def saving(factors: Long, quotients: Long) -> Long:
    return factors * quotients - factors - quotients


@cfunc
@nogil
def choose_factors(s: State, f: Factorer, first: Lit) -> Long:
    """Add factors greedily while that saves more, and return the saving."""
    f.factors.size = f.quotients.size = 0
    add_factor(f, first)
    for place in range(s.watches.start(first), s.watches.end(first)):
        ref = s.watches.clause_at(place)
        if s.arena.size(ref) <= LONGEST_FACTORED:
            f.quotients.push(ref)
    s.counters.ticks += 1 + s.watches.count(first)
    f.matches.size = 0
    for i in range(f.quotients.size):
        find_matches(s, f, i, first)
    left: Long = f.quotients.size
    while True:
        best = most_matched(s, f)
        count: Long = f.counts.at[best]
        for i in range(1, f.matches.size, 3):
            f.counts.at[f.matches.at[i]] = min(f.counts.at[f.matches.at[i]], 0)
        if saving(f.factors.size + 1, count) <= saving(f.factors.size, left):
            return saving(f.factors.size, left)
        add_factor(f, best)
        keep_matches_with(f, best)
        left = count


@cfunc
@nogil
def add_factor(f: Factorer, lit: Lit) -> Void:
    f.factors.push(lit)
    f.counts.at[lit] = -f.factors.size


@cfunc
@nogil
def find_matches(s: State, f: Factorer, index: Long, first: Lit) -> Void:
    """List the clauses that are this quotient with another literal in place of `first`."""
    ref = f.quotients.at[index]
    size = s.arena.size(ref)
    rarest: Lit = 0
    for i in range(size):
        lit = s.arena.lit(ref, i)
        if lit != first and (rarest == 0 or s.watches.count(lit) < s.watches.count(rarest)):
            rarest = lit
    marks = s.lit_marks.at
    start = f.matches.size
    mark_clause(s, ref, 1)
    s.counters.ticks += 1 + s.watches.count(rarest)
    wanted: Int = signature(s.arena, ref, first) if size > 2 else 0
    pool = s.watches.pool.at
    for place in range(s.watches.start(rarest), s.watches.end(rarest)):
        watch = pool[place]
        if (blocker_of(watch) & wanted == wanted) & (is_binary(watch) == (size == 2)):
            lit = blocker_of(watch)
            if size > 2:
                lit = only_unmarked(s.arena, marks, clause_of(watch), first)
            if 0 < lit < f.first_new and marks[lit] == 0 and lit != negated(first):
                marks[lit] = 2  # so that a repeated clause counts once
                f.matches.push(index)
                f.matches.push(lit)
                f.matches.push(clause_of(watch))
    mark_clause(s, ref, 0)
    for i in range(start + 1, f.matches.size, 3):
        marks[f.matches.at[i]] = 0


@cfunc
@inline
@nogil
@exceptval(check=False)
def only_unmarked(arena: Arena, marks: BytePtr, ref: ClauseRef, absent: Lit) -> Lit:
    found: Lit = 0
    for i in range(arena.size(ref)):
        lit = arena.lit(ref, i)
        if lit == absent or marks[lit] == 2 or (marks[lit] == 0 and found != 0):
            return 0
        if marks[lit] == 0:
            found = lit
    return found


@cfunc
@nogil
@exceptval(check=False)
def most_matched(s: State, f: Factorer) -> Lit:
    """Of equals, the one in most clauses."""
    counts = f.counts.at
    best: Lit = 0
    for i in range(1, f.matches.size, 3):
        lit = f.matches.at[i]
        if counts[lit] >= 0 and counts[negated(lit)] >= 0:
            counts[lit] += 1
            lead: Long = counts[lit] - counts[best]
            if lead > 0 or (lead == 0 and s.watches.count(lit) > s.watches.count(best)):
                best = lit
    s.counters.ticks += 1 + f.matches.size // 8
    return best


@cfunc
@nogil
@exceptval(check=False)
def keep_matches_with(f: Factorer, lit: Lit) -> Void:
    """Drop the matches of each quotient that has none with `lit`."""
    matches = f.matches.at
    kept: Long = 0
    start: Long = 0
    while start < f.matches.size:
        end: Long = start
        has_it: Flag = False
        while end < f.matches.size and matches[end] == matches[start]:
            has_it |= matches[end + 1] == lit
            end += 3
        for i in range(start, end if has_it else start):
            matches[kept] = matches[i]
            kept += 1
        start = end
    f.matches.size = kept


@cfunc
@nogil
def introduce_variable(s: State, f: Factorer) -> Void:
    s.counters.factored += 1
    fill_grid(f)
    new = positive(s.variables.invent())
    s.grow()
    enlist(s, var_of(new))
    f.definitions.size = 0
    for i in range(f.factors.size):
        set_pair(s.clause, new, f.factors.at[i])
        f.definitions.push(s.arena.id_of(derive_listed(s)))
    for quotient in range(f.grid.size // f.factors.size):
        row = quotient * f.factors.size
        s.clause.size = 0
        s.clause.push(negated(new))
        for i in range(s.arena.size(f.grid.at[row])):
            if s.arena.lit(f.grid.at[row], i) != f.factors.at[0]:
                s.clause.push(s.arena.lit(f.grid.at[row], i))
        for i in range(f.factors.size):
            s.proof.hint(-f.definitions.at[i])
            s.proof.hint(s.arena.id_of(f.grid.at[row + i]))
        derive_listed(s)
    for i in range(f.grid.size):
        if not s.arena.is_garbage(f.grid.at[i]):
            remove_clause(s, f.grid.at[i])
    for i in range(f.factors.size):
        consider_factor(s, f, f.factors.at[i])
    consider_factor(s, f, negated(new))
    for place in range(s.watches.start(negated(new)), s.watches.end(negated(new))):
        ref = s.watches.clause_at(place)
        for i in range(1, s.arena.size(ref)):
            consider_factor(s, f, s.arena.lit(ref, i))


@cfunc
@nogil
def fill_grid(f: Factorer) -> Void:
    f.grid.size = 0
    for i in range(0, f.matches.size, 3):
        if i == 0 or f.matches.at[i] != f.matches.at[i - 3]:
            f.grid.resize(f.grid.size + f.factors.size, f.quotients.at[f.matches.at[i]])
        number = -f.counts.at[f.matches.at[i + 1]]
        if number > 0:
            f.grid.at[f.grid.size - f.factors.size + number - 1] = f.matches.at[i + 2]


@cfunc
@nogil
def derive_listed(s: State) -> ClauseRef:
    ref = derive_clause(s, False, 0)
    s.watches.connect(s.arena, ref)
    return ref
