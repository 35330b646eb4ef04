"""Unit propagation with two watched literals (Moskewicz et al., 2001).

Once the trail is propagated without a conflict, a clause with a false watch has a true literal.
Whatever is implied at the root is logged as a unit clause at once, so its reason may be deleted.

The time goes to waiting for clauses, not to reading them. So the watches of several literals are
taken as one batch, whose clauses are all fetched before the first is read.
"""

import cython
from cython import cfunc, declare, exceptval, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.kinds import BytePtr, Flag, IntPtr, Long, Void, prefetch
    from proofsat_checker._base.sort import item_of, ranked

    from ..state.arena import Arena, resume_word, size_word
    from ..state.counters import Counters
    from ..state.kinds import ClauseRef, Lit
    from ..state.literals import negated, var_of
    from ..state.state import State
    from ..state.trail import Trail
    from ..state.watches import Watches, blocker_of, clause_of, make_watch
    from .clauses import derive_clause, hint_unit


BATCH = declare(Long, 24)  # open watches, after which no further literal joins a batch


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
    start: Long = trail.propagated
    while conflict == 0 and trail.propagated < trail.lits.size:
        first = trail.propagated
        assigned = trail.lits.size
        list_open_watches(trail, watches, counters)
        set_binaries_apart(watches, arena.words.at)
        counters.ticks += watches.open.size
        conflict = visit_binaries(trail, watches)
        if conflict == 0:
            conflict = visit_long_clauses(trail, watches, arena.words.at)
            counters.ticks += watches.open.size
            move_watches(watches, arena.words.at)
        if trail.is_disordered and has_lower_level(trail, first):
            trail.lower_levels(arena, assigned)
    counters.propagations += trail.propagated - start
    return conflict


@cfunc
@nogil
@exceptval(check=False)
def has_lower_level(trail: Trail, first: Long) -> Flag:
    """Whether the batch that starts at `first` on the trail has a literal of an earlier level."""
    is_lower: Flag = False
    for position in range(first, trail.propagated):
        is_lower |= trail.level_of(var_of(trail.lits.at[position])) < trail.level
    return is_lower


@cfunc
@inline
@nogil
def list_open_watches(trail: Trail, watches: Watches, counters: Counters) -> Void:
    """Those of the next false literals whose blocker is not true. No branch depends on one."""
    values = trail.values.at
    pool = watches.pool.at
    position: Long = trail.propagated
    count: Long = 0
    ticks: Long = 0
    while position < trail.lits.size and count < BATCH:
        false_lit: Lit = negated(trail.lits.at[position])
        position += 1
        ticks += 2 + (watches.count(false_lit) >> 4)
        watches.open.reserve(count + watches.count(false_lit))
        entries = watches.open.at
        for place in range(watches.start(false_lit), watches.end(false_lit)):
            entries[count] = ranked(false_lit, place)
            count += values[blocker_of(pool[place])] <= 0
    trail.propagated = position
    watches.open.size = count
    counters.ticks += ticks


@cfunc
@inline
@nogil
def set_binaries_apart(watches: Watches, words: IntPtr) -> Void:
    """And send for the other clauses, so that they are all on their way at once."""
    watches.binaries.reserve(watches.open.size)
    entries = watches.open.at
    binaries = watches.binaries.at
    pool = watches.pool.at
    kept: Long = 0
    for i in range(watches.open.size):
        entry = entries[i]
        watch = pool[item_of(entry)]
        binary: Long = watch & 1
        if cython.compiled:
            wanted: Long = clause_of(watch) & (binary - 1)
            prefetch(cython.address(words[resume_word(wanted)]))
            prefetch(cython.address(words[wanted + 8]))
        binaries[i - kept] = watch
        entries[kept] = entry
        kept += 1 - binary
    watches.binaries.size = watches.open.size - kept
    watches.open.size = kept


@cfunc
@inline
@nogil
@exceptval(check=False)
def visit_binaries(trail: Trail, watches: Watches) -> ClauseRef:
    values = trail.values.at
    binaries = watches.binaries.at
    for i in range(watches.binaries.size):
        other: Lit = blocker_of(binaries[i])
        if values[other] < 0:
            return clause_of(binaries[i])
        if values[other] == 0:
            imply(trail, watches, other, clause_of(binaries[i]))
    return 0


@cfunc
@inline
@nogil
@exceptval(check=False)
def visit_long_clauses(trail: Trail, watches: Watches, words: IntPtr) -> ClauseRef:
    """Leaves listed the watches that must move, each with its new literal as the blocker."""
    values = trail.values.at
    pool = watches.pool.at
    entries = watches.open.at
    moving: Long = 0
    conflict: ClauseRef = 0
    for i in range(watches.open.size):
        entry = entries[i]
        false_lit: Lit = entry >> 32
        ref = clause_of(pool[item_of(entry)])
        other: Lit = words[ref] ^ words[ref + 1] ^ false_lit
        if values[other] > 0:
            pool[item_of(entry)] = make_watch(ref, other, False)
            continue
        place = find_replacement(words, values, ref)
        if place != 0:
            replacement: Lit = words[place]
            pool[item_of(entry)] = make_watch(ref, replacement, False)
            if values[replacement] == 0:
                words[ref] = other
                words[ref + 1] = replacement
                words[place] = false_lit
                entries[moving] = entry
                moving += 1
        elif values[other] == 0:
            imply(trail, watches, other, ref)
        else:
            conflict = ref
            break
    watches.open.size = moving
    return conflict


@cfunc
@inline
@nogil
def move_watches(watches: Watches, words: IntPtr) -> Void:
    """The last of a list fills each hole. Going backwards, that is never one that must move."""
    entries = watches.open.at
    for i in range(watches.open.size - 1, -1, -1):
        watch = watches.take(entries[i] >> 32, item_of(entries[i]))
        ref = clause_of(watch)
        lit: Lit = blocker_of(watch)
        watches.push(lit, make_watch(ref, words[ref] ^ words[ref + 1] ^ lit, False))


@cfunc
@inline
@nogil
@exceptval(check=False)
def imply(trail: Trail, watches: Watches, lit: Lit, reason: ClauseRef) -> Void:
    trail.assign(lit, reason)
    if cython.compiled:
        prefetch(cython.address(watches.pool.at[watches.start(negated(lit))]))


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
