"""Forward subsumption and strengthening, with one watch a clause (Zhang, 2005).

Clauses are taken from short to long. Each is compared with the earlier ones, which are listed under
their rarest literal. A superset of another is deleted. One that is so but for a negated literal
loses that literal, with both clauses as hints.
"""

import cython
from cython import cfunc, declare, exceptval, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Longs
    from proofsat_checker._base.kinds import BytePtr, Flag, Int, Long, Void
    from proofsat_checker._base.sort import item_of, ranked, sort

    from ..search.clauses import inherit_standing, mark_clause, remove_clause, shorten_clause
    from ..search.load import copy_open_literals
    from ..state.arena import Arena
    from ..state.flags import TO_SUBSUME
    from ..state.kinds import ClauseRef, Lit
    from ..state.literals import negated, var_of
    from ..state.state import State
    from ..state.watches import Watches, blocker_of, clause_of, make_watch


LONGEST_SUBSUMED = declare(Int, 100)


@cfunc
@nogil
def subsume(s: State, order: Longs, limit: Long) -> Void:
    """It takes the watch lists for itself: `rewatch` must follow."""
    order.size = 0
    for i in range(s.arena.clauses.size):
        ref = s.arena.clauses.at[i]
        wanted: Flag = not s.arena.is_learnt(ref) or s.arena.glue(ref) <= s.schedule.tier_2
        if wanted and not s.arena.is_garbage(ref) and s.arena.size(ref) <= LONGEST_SUBSUMED:
            order.push(ranked(s.arena.size(ref), ref))
    sort(order)
    s.watches.clear(s.trail.values.size)
    done: Long = 0
    while done < order.size and order.at[done] >> 32 == 2:
        ref = item_of(order.at[done])
        first = min(s.arena.lit(ref, 0), s.arena.lit(ref, 1))
        s.watches.push(
            first, make_watch(ref, s.arena.lit(ref, 0) ^ s.arena.lit(ref, 1) ^ first, True)
        )
        done += 1
    for lit in range(2, s.trail.values.size):
        drop_repeated_binaries(s, lit)
    for i in range(done, order.size):
        if not s.may_go_on(limit):
            break
        subsume_clause(s, item_of(order.at[i]))
    for var in range(1, s.variables.count + 1):
        s.flags.drop(var, TO_SUBSUME)
    order.discard()


@cfunc
@nogil
def drop_repeated_binaries(s: State, lit: Lit) -> Void:
    pool = s.watches.pool.at
    marks = s.lit_marks.at
    kept: Long = s.watches.start(lit)
    for place in range(s.watches.start(lit), s.watches.end(lit)):
        watch = pool[place]
        if marks[blocker_of(watch)]:
            twin: Long = kept - 1
            while blocker_of(pool[twin]) != blocker_of(watch):
                twin -= 1
            remove_subsumed(s, clause_of(watch), clause_of(pool[twin]))
        else:
            marks[blocker_of(watch)] = 1
            pool[kept] = watch
            kept += 1
    s.watches.set_end(lit, kept)
    for place in range(s.watches.start(lit), kept):
        marks[blocker_of(pool[place])] = 0


@cfunc
@nogil
def remove_subsumed(s: State, ref: ClauseRef, by: ClauseRef) -> Void:
    s.counters.subsumed += 1
    inherit_standing(s, by, ref)
    remove_clause(s, ref)


@cfunc
@nogil
def subsume_clause(s: State, ref: ClauseRef) -> Void:
    changed: Long = 0
    for i in range(s.arena.size(ref)):
        changed += s.flags.has(var_of(s.arena.lit(ref, i)), TO_SUBSUME)
    while changed >= 2 and not s.arena.is_garbage(ref):
        mark_clause(s, ref, 1)
        other = find_subsumer(s, s.watches, s.arena, ref)
        spare = opposed_literal(s, other) if other != 0 else 0
        mark_clause(s, ref, 0)
        if other == 0:
            break
        if spare == 0:
            remove_subsumed(s, ref, other)
        else:
            strengthen(s, ref, other, spare)
    if not s.arena.is_garbage(ref):
        rarest: Lit = s.arena.lit(ref, 0)
        for i in range(1, s.arena.size(ref)):
            if s.watches.count(s.arena.lit(ref, i)) < s.watches.count(rarest):
                rarest = s.arena.lit(ref, i)
        blocker = s.arena.lit(ref, 1 if rarest == s.arena.lit(ref, 0) else 0)
        s.watches.push(rarest, make_watch(ref, blocker, False))


@cfunc
@nogil
@exceptval(check=False)
def find_subsumer(s: State, watches: Watches, arena: Arena, ref: ClauseRef) -> ClauseRef:
    """A clause whose literals are all marked, except that one may be marked negated."""
    marks = s.lit_marks.at
    pool = watches.pool.at
    for i in range(2 * arena.size(ref)):
        lit: Lit = arena.lit(ref, i >> 1) ^ (i & 1)
        s.counters.ticks += 1 + watches.count(lit) // 8
        for place in range(watches.start(lit), watches.end(lit)):
            blocker = blocker_of(pool[place])
            if marks[blocker] | marks[negated(blocker)]:
                s.counters.ticks += 1
                if nearly_subsumes(arena, marks, clause_of(pool[place])):
                    return clause_of(pool[place])
    return 0


@cfunc
@inline
@nogil
@exceptval(check=False)
def nearly_subsumes(arena: Arena, marks: BytePtr, ref: ClauseRef) -> Flag:
    opposed: Int = 0
    for i in range(arena.size(ref)):
        lit = arena.lit(ref, i)
        if not marks[lit]:
            opposed += 1
            if opposed > 1 or not marks[negated(lit)]:
                return False
    return True


@cfunc
@nogil
@exceptval(check=False)
def opposed_literal(s: State, ref: ClauseRef) -> Lit:
    for i in range(s.arena.size(ref)):
        if not s.lit_marks.at[s.arena.lit(ref, i)]:
            return negated(s.arena.lit(ref, i))
    return 0


@cfunc
@nogil
def strengthen(s: State, ref: ClauseRef, other: ClauseRef, spare: Lit) -> Void:
    s.counters.strengthened += 1
    s.given.size = 0
    for i in range(s.arena.size(ref)):
        if s.arena.lit(ref, i) != spare:
            s.given.push(s.arena.lit(ref, i))
    if copy_open_literals(s):
        s.proof.hint(s.arena.id_of(other))
        s.proof.hint(s.arena.id_of(ref))
        shorten_clause(s, ref)
        if s.clause.size == 0:
            s.arena.set_garbage(ref)
    else:
        remove_clause(s, ref)
