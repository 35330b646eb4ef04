"""Proving that the clauses imply a constraint that was found among them, and the way back.

The proof walks the constraint's diagram and splits on each literal that propagation leaves open.
Each branch ends in a conflict or at the true node. Its lemma says that the root holds, or else one
of the splits or of the assumptions blamed so far does not. The lemmas of a split are then resolved.
"""

import cython
from cython import cclass, cfunc, exceptval, final, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Ints
    from proofsat_checker._base.kinds import Flag, Int, Long, Void

    from ..search.backtrack import unassign_above
    from ..search.justify import justify, justify_clause
    from ..search.propagate import propagate
    from ..simplify.prove import holds
    from ..state.analysis import JUSTIFIED
    from ..state.kinds import ClauseId, Lit
    from ..state.literals import negated, var_of
    from ..state.state import State
    from .diagram import DOWN, FALSE_NODE, TRUE_NODE, UP, Diagram


@final
@cclass
class Blame:
    """Negated literals, as the engine numbers them, that every lemma about a root carries."""

    assumptions: Ints  # it only grows
    splits: Ints

    def __init__(self) -> None:
        self.assumptions = Ints()
        self.splits = Ints()


@cfunc
@nogil
def prove_premise(s: State, d: Diagram, b: Blame, start: Long) -> ClauseId:
    """The lemma for the splits so far, which lead to the node `start`; 0 if there is none."""
    if propagate_and_hint(s, d, b, start):
        state_lemma(s, d, b, b.assumptions.size)
        return s.proof.add_exported(s.given)
    node = follow_trail(s, d, start)
    if node == FALSE_NODE or s.must_stop():
        return 0
    lit = s.variables.imported(d.side_literal(node, 1))
    high = prove_branch(s, d, b, node, lit)
    blamed_by_high = b.assumptions.size
    low = prove_branch(s, d, b, node, negated(lit)) if high != 0 else 0
    if low == 0:
        return 0
    s.proof.hint(high)
    s.proof.hint(low)
    state_lemma(s, d, b, b.assumptions.size)
    lemma = s.proof.add_exported(s.given)
    s.given.push(-d.side_literal(node, 0))
    s.proof.delete_exported(low, s.given)
    state_lemma(s, d, b, blamed_by_high)
    s.given.push(-d.side_literal(node, 1))
    s.proof.delete_exported(high, s.given)
    return lemma


@cfunc
@nogil
def prove_branch(s: State, d: Diagram, b: Blame, node: Long, lit: Lit) -> ClauseId:
    b.splits.push(negated(lit))
    s.trail.open_level()
    s.trail.assign(lit, 0)
    lemma = prove_premise(s, d, b, node)
    unassign_above(s, s.trail.level - 1)
    b.splits.size -= 1
    return lemma


@cfunc
@nogil
def propagate_and_hint(s: State, d: Diagram, b: Blame, start: Long) -> Flag:
    """Returns whether the branch ends here, and then gives the hints."""
    conflict = propagate(s)
    if conflict == 0 and follow_trail(s, d, start) != TRUE_NODE:
        return False
    s.clause.size = 0
    for i in range(b.splits.size):
        s.analysis.mark(s.trail, var_of(b.splits.at[i]), JUSTIFIED)
    for i in range(b.assumptions.size):
        s.analysis.mark(s.trail, var_of(b.assumptions.at[i]), JUSTIFIED)
    if conflict != 0:
        justify_clause(s, conflict)
    node: Long = d.root if conflict == 0 else TRUE_NODE
    while node != TRUE_NODE:
        justify(s, var_of(s.variables.imported(d.side_literal(node, 1))))
        side: Long = value_at(s, d, node) > 0
        s.proof.hint(d.clause_id(node, UP, side))
        node = d.child(node, side)
    s.analysis.clear(s.trail)
    for i in range(s.clause.size):
        b.assumptions.push(s.clause.at[i])
    return True


@cfunc
@inline
@nogil
def follow_trail(s: State, d: Diagram, node: Long) -> Long:
    """Down to a constant, or to a node whose literal has no value."""
    while node > TRUE_NODE and value_at(s, d, node) != 0:
        node = d.child(node, value_at(s, d, node) > 0)
    return node


@cfunc
@inline
@nogil
@exceptval(check=False)
def value_at(s: State, d: Diagram, node: Long) -> Int:
    return s.trail.value(s.variables.imported(d.side_literal(node, 1)))


@cfunc
@nogil
def state_lemma(s: State, d: Diagram, b: Blame, blamed: Long) -> Void:
    """In `s.given`: the root, the first assumptions to blame, and the splits."""
    s.given.size = 0
    if d.root != FALSE_NODE:
        s.given.push(d.names.at[d.root])
    for i in range(blamed):
        s.given.push(s.variables.exported(b.assumptions.at[i]))
    for i in range(b.splits.size):
        s.given.push(s.variables.exported(b.splits.at[i]))


@cfunc
@nogil
def prove_consequence(s: State, d: Diagram, b: Blame, clause: Ints) -> ClauseId:
    """Extend a clause whose negation leads to the false node by the blame, and derive it."""
    s.proof.hint(d.fact)
    node: Long = d.root
    while node != FALSE_NODE:
        side: Long = holds(clause, -d.side_literal(node, 1))
        s.proof.hint(d.clause_id(node, DOWN, side))
        node = d.child(node, side)
    for i in range(b.assumptions.size):
        clause.push(s.variables.exported(b.assumptions.at[i]))
    return s.proof.add_exported(clause)
