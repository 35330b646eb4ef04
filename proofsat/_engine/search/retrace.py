"""Hints for the lemma of a conflict.

It needs the reason of every variable between the conflict and the lemma's own, in trail order.
Resolving has listed those of the conflict's level in that order. Minimising and shrinking have
listed nearly all the others, which a set of bits puts in order. justify.py would do, but this runs
at every conflict, and reads few reasons a second time.
"""

import cython
from cython import cfunc, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Ints
    from proofsat_checker._base.kinds import Flag, Long, Void

    from ..state.analysis import JUSTIFIED, KEPT, Analysis
    from ..state.arena import Arena
    from ..state.kinds import Var, lowest_bit
    from ..state.literals import var_of
    from ..state.proof import Proof
    from ..state.state import State
    from ..state.trail import Trail


@cfunc
@nogil
def hint_resolution(s: State) -> Void:
    for i in range(s.analysis.root_vars.size):
        s.analysis.passed.push(-s.analysis.root_vars.at[i])
    hint_in_trail_order(s, s.proof, s.trail, s.arena, s.analysis.passed)
    antecedents = s.analysis.antecedents.at
    for i in range(s.analysis.antecedents.size - 1, -1, -1):
        s.proof.hint(s.arena.id_of(antecedents[i]))


@cfunc
@inline
@nogil
def hint_in_trail_order(s: State, proof: Proof, trail: Trail, arena: Arena, passed: Ints) -> Void:
    positions = s.analysis.positions.at
    one: Long = 1
    first: Long = s.analysis.positions.size
    last: Long = 0
    done: Long = 0
    while done < passed.size:
        entry = passed.at[done]
        var: Var = max(entry, -entry)
        done += 1
        if entry > 0 or list_causes(proof, trail, arena, s.analysis, var):
            position = trail.position(var)
            arena.prefetch_id(trail.reason(var))
            word: Long = position // 63
            positions[word] |= one << position % 63
            first = min(first, word)
            last = max(last, word)
    for word in range(first, last + 1):
        bits: Long = positions[word]
        positions[word] = 0
        while bits != 0:
            var = var_of(trail.lits.at[63 * word + lowest_bit(bits)])
            proof.hint(arena.id_of(trail.reason(var)))
            bits &= bits - 1


@cfunc
@inline
@nogil
def list_causes(proof: Proof, trail: Trail, arena: Arena, analysis: Analysis, var: Var) -> Flag:
    """Return whether the variable's reason is yet to be hinted. A unit is hinted at once."""
    if trail.marks(var) & JUSTIFIED:
        return False
    analysis.mark(trail, var, JUSTIFIED)
    reason = trail.reason(var)
    if reason == 0:
        proof.hint(trail.unit_ids.at[var])
        return False
    for i in range(arena.size(reason)):
        other = var_of(arena.lit(reason, i))
        if not trail.marks(other) & (KEPT | JUSTIFIED):
            analysis.passed.push(-other)
    return True
