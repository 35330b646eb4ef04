"""Vivification (Piette, Hamadi and Saïs, 2008; Luo et al., 2017).

The literals of a clause are made false one by one. If a conflict comes, or one of them turns true,
the decisions behind that are a clause of their own, with the trail's reasons as hints. If it is
shorter it replaces the first. Frequent literals go first, so that clauses share their decisions.
"""

import cython
from cython import cclass, cfunc, exceptval, final, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Ints, Longs
    from proofsat_checker._base.kinds import Flag, Int, IntPtr, Long, Void
    from proofsat_checker._base.sort import item_of, ranked, sort

    from ..search.backtrack import unassign_above
    from ..search.clauses import inherit_standing, remove_clause, shorten_clause
    from ..search.justify import assume_negated_clause, justify_clause
    from ..search.propagate import propagate
    from ..search.tiers import update_tiers
    from ..state.arena import Arena
    from ..state.kinds import ClauseRef, Lit
    from ..state.literals import negated, var_of
    from ..state.state import State


@final
@cclass
class Vivifier:
    candidates: Longs
    ranks: Ints  # by literal: 0 for the most frequent among the candidates
    lits: Longs  # of the clause in hand, by rank

    def __init__(self) -> None:
        self.candidates = Longs()
        self.ranks = Ints()
        self.lits = Longs()


@cfunc
@nogil
def vivify(s: State, v: Vivifier, budget: Long) -> Void:
    """Tiers 1, 2 and 3, then the irredundant clauses. The next gets what one does not use."""
    update_tiers(s)
    limit: Long = s.counters.ticks
    for tier in range(1, 5):
        limit += budget // 10 if tier == 3 else 3 * budget // 10
        if s.may_go_on(limit):
            choose_candidates(s, v, tier)
            for i in range(v.candidates.size):
                if not s.may_go_on(limit):
                    break
                vivify_clause(s, v, item_of(v.candidates.at[i]))
            unassign_above(s, 0)
    v.candidates.discard()
    v.ranks.discard()


@cfunc
@inline
@nogil
@exceptval(check=False)
def tier_of(s: State, ref: ClauseRef) -> Int:
    if not s.arena.is_learnt(ref):
        return 4
    glue = s.arena.glue(ref)
    return 1 if glue <= s.schedule.tier_1 else 2 if glue <= s.schedule.tier_2 else 3


@cfunc
@nogil
def choose_candidates(s: State, v: Vivifier, tier: Int) -> Void:
    """Order a tier's clauses: the untried first, then by their two most frequent literals."""
    v.candidates.size = v.ranks.size = 0
    v.ranks.resize(s.trail.values.size, 0)
    ranks = v.ranks.at
    all_tried: Flag = True
    for i in range(s.arena.clauses.size):
        ref = s.arena.clauses.at[i]
        if s.arena.size(ref) > 2 and not s.arena.is_garbage(ref) and tier_of(s, ref) == tier:
            v.candidates.push(ref)
            all_tried &= s.arena.was_vivified(ref)
            for k in range(s.arena.size(ref)):
                ranks[s.arena.lit(ref, k)] += 1
    s.keys.size = 0
    for lit in range(v.ranks.size):
        if ranks[lit] > 0:
            s.keys.push(ranked(0x7FFFFFFF - ranks[lit], lit))
    sort(s.keys)
    for i in range(s.keys.size):
        ranks[item_of(s.keys.at[i])] = i
    for i in range(v.candidates.size):
        ref = v.candidates.at[i]
        if all_tried:
            s.arena.set_vivified(ref, False)
        v.candidates.at[i] = ranked(candidate_rank(s.arena, ranks, ref), ref)
    sort(v.candidates)


@cfunc
@nogil
@exceptval(check=False)
def candidate_rank(arena: Arena, ranks: IntPtr, ref: ClauseRef) -> Long:
    first: Long = 0xFFFF
    second: Long = 0xFFFF
    for i in range(arena.size(ref)):
        rank: Long = ranks[arena.lit(ref, i)]
        second = min(second, max(first, rank))
        first = min(first, rank)
    return arena.was_vivified(ref) << 30 | first << 14 | min(second, 0x3FFF)


@cfunc
@nogil
def vivify_clause(s: State, v: Vivifier, ref: ClauseRef) -> Void:
    s.arena.set_vivified(ref, True)
    s.counters.ticks += 1 + s.arena.size(ref) // 4
    v.lits.size = 0
    for i in range(s.arena.size(ref)):
        v.lits.push(ranked(v.ranks.at[s.arena.lit(ref, i)], s.arena.lit(ref, i)))
    sort(v.lits)
    conflict = falsify_in_order(s, v.lits)
    s.clause.size = 0
    source: ClauseRef = conflict
    if conflict == 0:
        s.clause.push(earliest_true(s, v.lits))
        source = s.trail.reason(var_of(s.clause.at[0]))
    if source != 0:  # else it is satisfied at the root
        assume_negated_clause(s)
        justify_clause(s, source)
        s.counters.ticks += s.proof.hints.size
        s.analysis.clear(s.trail)
        if conflict != 0:
            unassign_above(s, s.trail.level - 1)
        use_result(s, ref, source, conflict == 0)


@cfunc
@nogil
def falsify_in_order(s: State, lits: Longs) -> ClauseRef:
    """Stop at a conflict, which is returned, or at a true literal. Fitting decisions are kept."""
    level: Int = 0
    for i in range(lits.size):
        lit = item_of(lits.at[i])
        if level < s.trail.level and s.trail.decision(level + 1) == negated(lit):
            level += 1
        elif s.trail.value(lit) >= 0 or s.trail.level_of(var_of(lit)) > level:
            unassign_above(s, level)
            if s.trail.value(lit) > 0:
                return 0
            s.trail.open_level()
            s.trail.assign(negated(lit), 0)
            level += 1
            conflict = propagate(s)
            if conflict != 0:
                return conflict
    raise AssertionError("a clause became false without a conflict")


@cfunc
@nogil
@exceptval(check=False)
def earliest_true(s: State, lits: Longs) -> Lit:
    best: Lit = 0
    for i in range(lits.size):
        lit = item_of(lits.at[i])
        is_earlier: Flag = best == 0 or s.trail.position(var_of(lit)) < s.trail.position(
            var_of(best)
        )
        if s.trail.value(lit) > 0 and is_earlier:
            best = lit
    return best


@cfunc
@nogil
def use_result(s: State, ref: ClauseRef, source: ClauseRef, turned_true: Flag) -> Void:
    """`s.clause` is a part of the clause, and follows from the hints that end in `source`."""
    subsumed: Flag = source != ref and s.proof.hints.size == 1
    implied: Flag = source != ref and turned_true and s.arena.is_learnt(ref)
    if subsumed or (implied and s.clause.size == s.arena.size(ref) and tier_of(s, ref) > 1):
        s.proof.hints.size = 0
        if subsumed:
            inherit_standing(s, source, ref)
        unassign_reason(s, ref)
        s.watches.detach(s.arena, ref)
        remove_clause(s, ref)
        s.counters.vivified += 1
    elif s.clause.size < s.arena.size(ref):
        unassign_above(s, 0)
        s.watches.detach(s.arena, ref)
        shorten_clause(s, ref)
        s.counters.vivified += 1
        if s.clause.size > 1:
            s.watches.attach(s.arena, ref)
        else:
            propagate(s)
    else:
        s.proof.hints.size = 0


@cfunc
@nogil
def unassign_reason(s: State, ref: ClauseRef) -> Void:
    implied = s.trail.implied_by(s.arena, ref)
    if implied != 0:
        unassign_above(s, s.trail.level_of(implied) - 1)
