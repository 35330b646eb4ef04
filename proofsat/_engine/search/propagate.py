"""Unit propagation with two watched literals (Moskewicz et al., 2001).

Once the trail is propagated without a conflict, a clause with a false watch has a true literal.
Whatever is implied at the root is logged as a unit clause at once, so its reason may be deleted.
"""

import cython
from cython import cfunc, exceptval, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.kinds import BytePtr, IntPtr, Long, Void, prefetch

    from ..state.arena import Arena, resume_word, size_word
    from ..state.counters import Counters
    from ..state.kinds import ClauseRef, Lit
    from ..state.literals import negated, var_of
    from ..state.state import State
    from ..state.trail import Trail
    from ..state.watches import Watches, blocker_of, clause_of, is_binary, make_watch
    from .clauses import derive_clause, hint_unit


@cfunc
@nogil
def propagate(s: State) -> ClauseRef:
    """Returns a clause that has become false, if any. At the root that refutes the formula."""
    conflict = propagate_trail(s.trail, s.watches, s.arena, s.counters)
    if s.trail.level == 0:
        log_root_literals(s)
        if conflict != 0:
            s.clause.size = 0
            hint_root_reason(s, conflict, 0)
            derive_clause(s, False, 0)
    return conflict


@cfunc
@nogil
def propagate_trail(trail: Trail, watches: Watches, arena: Arena, counters: Counters) -> ClauseRef:
    conflict: ClauseRef = 0
    position: Long = trail.propagated
    while conflict == 0 and position < trail.lits.size:
        false_lit = negated(trail.lits.at[position])
        position += 1
        counters.ticks += 1 + (watches.count(false_lit) >> 4)
        if watches.count(false_lit) > 0:
            watches.moving.reserve(watches.count(false_lit))
            assigned = trail.lits.size
            conflict = visit_watches(trail, watches, arena.words.at, counters, false_lit)
            if trail.is_disordered and trail.level_of(var_of(false_lit)) < trail.level:
                trail.lower_levels(arena, assigned)
            watches.finish_moves(arena.words.at)
    counters.ticks += position - trail.propagated
    counters.propagations += position - trail.propagated
    trail.propagated = position
    return conflict


@cfunc
@inline
@nogil
@exceptval(check=False)
def visit_watches(
    trail: Trail, watches: Watches, words: IntPtr, counters: Counters, false_lit: Lit
) -> ClauseRef:
    """The hottest loop. It calls nothing, so that its state stays in registers."""
    values = trail.values.at
    pool = watches.pool.at
    read: Long = watches.start(false_lit)
    write: Long = read
    end = watches.end(false_lit)
    moving = watches.moving.at
    moved: Long = 0
    visited: Long = 0
    conflict: ClauseRef = 0
    while read < end:
        watch = pool[read]
        pool[write] = watch
        read += 1
        write += 1
        other: Lit = blocker_of(watch)
        if values[other] > 0:
            continue
        ref = clause_of(watch)
        if not is_binary(watch):
            visited += 1
            if cython.compiled:
                prefetch(cython.address(words[clause_of(pool[read + 1])]))
                prefetch(cython.address(words[clause_of(pool[read])]))
            other = words[ref] ^ words[ref + 1] ^ false_lit
            if values[other] > 0:
                pool[write - 1] = make_watch(ref, other, False)
                continue
            place = find_replacement(words, values, ref)
            if place != 0:
                replacement: Lit = words[place]
                if values[replacement] > 0:
                    pool[write - 1] = make_watch(ref, replacement, False)
                    continue
                words[ref] = other
                words[ref + 1] = replacement
                words[place] = false_lit
                moving[moved] = make_watch(ref, other, False)
                moved += 1
                write -= 1
                continue
        if values[other] < 0:
            conflict = ref
            break
        trail.assign(other, ref)
        if cython.compiled:
            prefetch(cython.address(pool[watches.start(negated(other))]))
    while read < end:
        pool[write] = pool[read]
        read += 1
        write += 1
    watches.set_end(false_lit, write)
    watches.moving.size = moved
    counters.ticks += visited + moved
    return conflict


@cfunc
@inline
@nogil
@exceptval(check=False)
def find_replacement(words: IntPtr, values: BytePtr, ref: ClauseRef) -> Long:
    """Where in the arena the clause has an unwatched literal that is not false, or 0.

    Going round from where the last search ended keeps long clauses linear (Gent, 2013).
    """
    resume: Long = ref + words[resume_word(ref)]
    for place in range(resume, ref + words[size_word(ref)]):
        if values[words[place]] >= 0:
            words[resume_word(ref)] = place - ref
            return place
    for place in range(ref + 2, resume):
        if values[words[place]] >= 0:
            words[resume_word(ref)] = place - ref
            return place
    return 0


@cfunc
@nogil
def log_root_literals(s: State) -> Void:
    for position in range(s.trail.fixed, s.trail.lits.size):
        lit = s.trail.lits.at[position]
        reason = s.trail.reason(var_of(lit))
        if reason != 0:
            hint_root_reason(s, reason, lit)
            s.unit.size = 0
            s.unit.push(lit)
            s.trail.unit_ids.at[var_of(lit)] = s.proof.add(s.unit)
            s.trail.set_reason(var_of(lit), 0)
    s.trail.fixed = s.trail.lits.size


@cfunc
@nogil
def hint_root_reason(s: State, ref: ClauseRef, implied: Lit) -> Void:
    for i in range(s.arena.size(ref)):
        if s.arena.lit(ref, i) != implied:
            hint_unit(s, s.arena.lit(ref, i))
    s.proof.hint(s.arena.id_of(ref))
