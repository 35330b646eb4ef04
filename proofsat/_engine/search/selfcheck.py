"""Slow checks of the invariants, run before each decision when `_self_check` is set."""

import cython
from cython import cfunc, nogil

if not cython.compiled:
    from proofsat_checker._base.kinds import Flag, Int, Long, Void

    from ..state.flags import REMOVED
    from ..state.kinds import ClauseRef, Lit, Watch
    from ..state.literals import negated, positive, var_of
    from ..state.state import State
    from ..state.watches import blocker_of, clause_of, is_binary


@cfunc
@nogil
def check_invariants(s: State) -> Void:
    check_trail(s)
    check_watches(s)
    check_decision_order(s)


@cfunc
@nogil
def check_trail(s: State) -> Void:
    level: Int = 0
    for position in range(s.trail.lits.size):
        while level < s.trail.level and s.trail.level_starts.at[level] <= position:
            level += 1
        lit = s.trail.lits.at[position]
        var = var_of(lit)
        if s.trail.value(lit) != 1 or s.trail.value(negated(lit)) != -1:
            raise AssertionError("a literal on the trail is not true")
        lowest: Int = min(level, 1) if s.trail.is_disordered else level
        if s.trail.position(var) != position or not lowest <= s.trail.level_of(var) <= level:
            raise AssertionError("a variable's position or level is not that of the trail")
        if s.trail.reason(var) != 0:
            check_reason(s, lit, s.trail.reason(var))
        elif level == 0 and s.trail.unit_ids.at[var] == 0:
            raise AssertionError("a root literal has no unit clause")
        elif level > 0 and s.trail.decision(level) != lit:
            raise AssertionError("an implied literal has no reason")
    assigned: Long = 0
    for var in range(1, s.variables.count + 1):
        assigned += s.trail.value(positive(var)) != 0
        if (
            s.trail.marks(var)
            or s.lit_marks.at[positive(var)]
            or s.lit_marks.at[negated(positive(var))]
        ):
            raise AssertionError("a mark was left behind")
    if assigned != s.trail.lits.size:
        raise AssertionError("an assigned variable is not on the trail")


@cfunc
@nogil
def check_reason(s: State, lit: Lit, ref: ClauseRef) -> Void:
    if s.arena.is_garbage(ref) or s.trail.implied_by(s.arena, ref) != var_of(lit):
        raise AssertionError("a reason is garbage or does not watch its literal")
    for i in range(s.arena.size(ref)):
        other = s.arena.lit(ref, i)
        earlier: Flag = s.trail.position(var_of(other)) < s.trail.position(var_of(lit))
        no_higher: Flag = s.trail.level_of(var_of(other)) <= s.trail.level_of(var_of(lit))
        if other != lit and not (s.trail.value(other) < 0 and earlier and no_higher):
            raise AssertionError("a reason was not unit")


@cfunc
@nogil
def check_watches(s: State) -> Void:
    unmatched: Long = 0
    for i in range(s.arena.clauses.size):
        ref = s.arena.clauses.at[i]
        if not s.arena.is_garbage(ref):
            unmatched += 2
            check_watch(s, ref, s.arena.lit(ref, 0))
            check_watch(s, ref, s.arena.lit(ref, 1))
    for lit in range(2, 2 * s.variables.count + 2):
        unmatched -= s.watches.end(lit) - s.watches.start(lit)
    if unmatched != 0:
        raise AssertionError("a watch belongs to no live clause")


@cfunc
@nogil
def check_watch(s: State, ref: ClauseRef, lit: Lit) -> Void:
    watch: Watch = 0
    for i in range(s.watches.start(lit), s.watches.end(lit)):
        if clause_of(s.watches.pool.at[i]) == ref:
            watch = s.watches.pool.at[i]
    if watch == 0 or is_binary(watch) != (s.arena.size(ref) == 2):
        raise AssertionError("a clause lacks a watch of its kind")
    satisfied: Flag = False
    has_blocker: Flag = False
    for i in range(s.arena.size(ref)):
        satisfied |= s.trail.value(s.arena.lit(ref, i)) > 0
        has_blocker |= s.arena.lit(ref, i) == blocker_of(watch)
        if s.flags.has(var_of(s.arena.lit(ref, i)), REMOVED):
            raise AssertionError("a clause holds a removed variable")
    if not has_blocker:
        raise AssertionError("a blocking literal is not in its clause")
    if s.trail.value(lit) < 0 and not satisfied:
        raise AssertionError("a watch is false in a clause that is not satisfied")


@cfunc
@nogil
def check_decision_order(s: State) -> Void:
    for var in range(1, s.variables.count + 1):
        if not s.is_active(var):
            continue
        if s.schedule.by_score and s.heap.places.at[var] == 0:
            raise AssertionError("an unassigned variable is not in the heap")
        if not s.schedule.by_score and s.queue.stamps.at[var] > s.queue.stamps.at[s.queue.cursor]:
            raise AssertionError("an unassigned variable is ahead of the queue's cursor")
