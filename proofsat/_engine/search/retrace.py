"""Hints for the lemma of a conflict.

It needs the reason of every variable between the conflict and the lemma's own, in trail order.
Analysis has listed those of the conflict's level. The others, which minimising and shrinking went
through, are found breadth first and put in order by a set of bits. justify.py would do, but this
runs at every conflict, and has fewer branches that a processor mispredicts.
"""

import cython
from cython import cfunc, exceptval, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.kinds import Flag, IntPtr, Long, Void

    from ..state.analysis import JUSTIFIED, SEEN, Analysis
    from ..state.arena import Arena, size_word
    from ..state.kinds import Var, lowest_bit
    from ..state.literals import var_of
    from ..state.proof import Proof
    from ..state.state import State
    from ..state.trail import Trail
    from .justify import assume_negated_clause


@cfunc
@nogil
def hint_resolution(s: State) -> Void:
    assume_negated_clause(s)
    s.analysis.stack.reserve(s.trail.lits.size + 1)
    count = list_dropped(s.trail, s.analysis)
    count = list_causes(s.trail, s.arena.words.at, s.analysis.stack.at, count)
    hint_in_trail_order(s.proof, s.trail, s.arena, s.analysis, count)
    antecedents = s.analysis.antecedents.at
    for i in range(s.analysis.antecedents.size - 1, -1, -1):
        s.proof.hint(s.arena.id_of(antecedents[i]))


@cfunc
@inline
@nogil
@exceptval(check=False)
def list_once(trail: Trail, listed: IntPtr, count: Long, var: Var, wanted: Flag) -> Long:
    """Returns the new count. The mark is not noted for clearing, so the caller must undo it."""
    marks = trail.marks(var)
    trail.set_marks(var, marks | JUSTIFIED * wanted)
    listed[count] = var
    return count + (wanted & (marks & JUSTIFIED == 0))


@cfunc
@inline
@nogil
@exceptval(check=False)
def list_dropped(trail: Trail, analysis: Analysis) -> Long:
    """The variables below the conflict's level that resolution met and the lemma lacks."""
    count: Long = 0
    for i in range(analysis.marked.size):
        var = analysis.marked.at[i]
        if not trail.marks(var) & SEEN:
            break
        count = list_once(trail, analysis.stack.at, count, var, trail.level_of(var) < trail.level)
    return count


@cfunc
@inline
@nogil
@exceptval(check=False)
def list_causes(trail: Trail, words: IntPtr, listed: IntPtr, count: Long) -> Long:
    done: Long = 0
    while done < count:
        reason = trail.reason(listed[done])
        done += 1
        if reason != 0:
            for place in range(reason, reason + words[size_word(reason)]):
                if not trail.marks(var_of(words[place])) & JUSTIFIED:
                    count = list_once(trail, listed, count, var_of(words[place]), True)
    return count


@cfunc
@inline
@nogil
def hint_in_trail_order(
    proof: Proof, trail: Trail, arena: Arena, analysis: Analysis, count: Long
) -> Void:
    positions = analysis.positions.at
    one: Long = 1
    first: Long = analysis.positions.size
    last: Long = 0
    for i in range(count):
        var: Var = analysis.stack.at[i]
        trail.set_marks(var, trail.marks(var) & ~JUSTIFIED)
        if trail.reason(var) == 0:
            proof.hint(trail.unit_ids.at[var])
        else:
            word: Long = trail.position(var) // 63
            positions[word] |= one << trail.position(var) % 63
            first = min(first, word)
            last = max(last, word)
    for word in range(first, last + 1):
        bits: Long = positions[word]
        positions[word] = 0
        while bits != 0:
            var = var_of(trail.lits.at[63 * word + lowest_bit(bits)])
            proof.hint(arena.id_of(trail.reason(var)))
            bits &= bits - 1
