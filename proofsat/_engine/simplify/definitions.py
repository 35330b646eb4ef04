"""Finding the clauses that define a variable as a gate, which makes its elimination cheaper.

Two clauses of the gate resolve to a tautology, and the resolvent of two others follows from the
remaining resolvents (Eén and Biere, 2005). So only gate clauses are resolved with the others.
"""

import cython
from cython import cclass, cfunc, exceptval, final, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Ints
    from proofsat_checker._base.kinds import Flag, Long, Void

    from ..search.clauses import mark_clause
    from ..state.arena import Arena
    from ..state.kinds import ClauseRef, Lit
    from ..state.literals import negated
    from ..state.state import State


@final
@cclass
class Side:
    """The clauses that hold one literal of the variable, those of its gate first."""

    refs: Ints
    gate_size: Long

    def __init__(self) -> None:
        self.refs = Ints()
        self.gate_size = 0

    @cfunc
    @nogil
    @exceptval(check=False)
    def join_gate(self, index: Long) -> Void:
        ref = self.refs.at[index]
        self.refs.at[index] = self.refs.at[self.gate_size]
        self.refs.at[self.gate_size] = ref
        self.gate_size += 1


@cfunc
@nogil
def find_definition(s: State, lit: Lit, ours: Side, theirs: Side) -> Flag:
    """`ours` holds `lit`, and `theirs` its negation."""
    return (
        find_conjunction(s, lit, ours, theirs)
        or find_conjunction(s, negated(lit), theirs, ours)
        or find_choice(s, lit, ours, theirs)
    )


@cfunc
@inline
@nogil
@exceptval(check=False)
def other_of_binary(arena: Arena, ref: ClauseRef, lit: Lit) -> Lit:
    """The other literal, or 0 if the clause is longer."""
    return arena.lit(ref, 0) ^ arena.lit(ref, 1) ^ lit if arena.size(ref) == 2 else 0


@cfunc
@nogil
def find_conjunction(s: State, lit: Lit, ours: Side, theirs: Side) -> Flag:
    """`lit` implies some literals, which together imply it."""
    marks = s.lit_marks.at
    for i in range(theirs.refs.size):
        marks[other_of_binary(s.arena, theirs.refs.at[i], negated(lit))] = 1
    marks[negated(lit)] = 1
    base: ClauseRef = 0
    for i in range(ours.refs.size):
        ref = ours.refs.at[i]
        k: Long = 0
        while k < s.arena.size(ref) and marks[negated(s.arena.lit(ref, k))]:
            k += 1
        if k == s.arena.size(ref):
            base = ref
            ours.join_gate(i)
            break
    marks[negated(lit)] = 0
    for i in range(theirs.refs.size):
        marks[other_of_binary(s.arena, theirs.refs.at[i], negated(lit))] = 0
    if base == 0:
        return False
    mark_clause(s, base, 1)
    for i in range(theirs.refs.size):
        if marks[negated(other_of_binary(s.arena, theirs.refs.at[i], negated(lit)))]:
            theirs.join_gate(i)
    mark_clause(s, base, 0)
    return True


@cfunc
@nogil
def find_choice(s: State, lit: Lit, ours: Side, theirs: Side) -> Flag:
    """An if-then-else, of which a two-input XOR is a special case."""
    if ours.refs.size * theirs.refs.size > 400:
        return False
    for i in range(ours.refs.size):
        for k in range(3 if s.arena.size(ours.refs.at[i]) == 3 else 0):
            test = s.arena.lit(ours.refs.at[i], k)
            partner = (
                find_partner(s.arena, ours.refs.at[i], lit, test, theirs) if test != lit else 0
            )
            for j in range(ours.refs.size if partner else 0):
                if holds_among_three(s.arena, ours.refs.at[j], negated(test)):
                    other = find_partner(s.arena, ours.refs.at[j], lit, negated(test), theirs)
                    if other:
                        ours.join_gate(min(i, j))
                        ours.join_gate(max(i, j))
                        theirs.join_gate(min(partner, other) - 1)
                        theirs.join_gate(max(partner, other) - 1)
                        return True
    return False


@cfunc
@inline
@nogil
@exceptval(check=False)
def holds_among_three(arena: Arena, ref: ClauseRef, lit: Lit) -> Flag:
    if arena.size(ref) != 3:
        return False
    return arena.lit(ref, 0) == lit or arena.lit(ref, 1) == lit or arena.lit(ref, 2) == lit


@cfunc
@nogil
@exceptval(check=False)
def find_partner(arena: Arena, ref: ClauseRef, lit: Lit, test: Lit, theirs: Side) -> Long:
    """For the clause (lit, test, x): one more than the index of (-lit, test, -x), or 0."""
    third: Lit = arena.lit(ref, 0) ^ arena.lit(ref, 1) ^ arena.lit(ref, 2) ^ lit ^ test
    for i in range(theirs.refs.size):
        other = theirs.refs.at[i]
        if holds_among_three(arena, other, test) and holds_among_three(
            arena, other, negated(third)
        ):
            return i + 1
    return 0
