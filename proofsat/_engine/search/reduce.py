"""Dropping the less useful learnt clauses. Each is logged as deleted."""

import cython
from cython import cfunc, exceptval, inline, nogil

if not cython.compiled:
    from math import log10, sqrt

    from proofsat_checker._base.kinds import Flag, Long, Void
    from proofsat_checker._base.sort import item_of, ranked, sort

    from ..state.state import State
    from .clauses import remove_clause
    from .collect import collect_garbage
    from .tiers import is_protected, update_tiers


@cfunc
@inline
@nogil
@exceptval(check=False)
def should_reduce(s: State) -> Flag:
    return s.counters.conflicts >= s.schedule.reduce


@cfunc
@nogil
def reduce(s: State) -> Void:
    s.counters.reductions += 1
    update_tiers(s)
    rank_reducible(s)
    # The share grows from a half towards nine tenths over a long run, as in Kissat.
    share = 0.9 - 0.4 / log10(s.counters.reductions + 9)
    for i in range(s.keys.size - cython.cast(Long, share * s.keys.size), s.keys.size):
        remove_clause(s, item_of(s.keys.at[i]))
    collect_garbage(s)
    gap = s.settings.reduce_interval * sqrt(s.counters.reductions + 1)
    s.schedule.reduce = s.counters.conflicts + cython.cast(Long, gap)


@cfunc
@nogil
def rank_reducible(s: State) -> Void:
    """Age the learnt clauses, and list those that may go: by glue, then size, then age."""
    s.keys.size = 0
    for i in range(s.arena.clauses.size - 1, -1, -1):
        ref = s.arena.clauses.at[i]
        if s.arena.is_learnt(ref) and not s.arena.is_garbage(ref) and s.arena.size(ref) > 2:
            if not is_protected(s, ref) and not s.trail.is_reason(s.arena, ref):
                rank = min(s.arena.glue(ref), 0x7FFF) << 16 | min(s.arena.size(ref), 0xFFFF)
                s.keys.push(ranked(rank, ref))
            s.arena.set_use(ref, max(s.arena.use(ref) - 1, 0))
    sort(s.keys)
