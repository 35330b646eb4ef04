"""Proving that two constraints imply their sum (Bryant, Biere and Heule, 2022).

For each triple of nodes u, v and w that some assignment reaches in the three diagrams, the lemma
(-u, -v, w) follows from those of the two triples below it, by a split on the first variable that
any of the three tests. No lemma is needed where u or v is false, or w is true.
"""

import cython
from cython import cclass, cfunc, declare, exceptval, final, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Ints, Longs
    from proofsat_checker._base.kinds import Flag, Int, Long, Void
    from proofsat_checker._base.maps import LongMap

    from ..state.kinds import ClauseId
    from ..state.state import State
    from .diagram import DOWN, FALSE_NODE, TRUE_NODE, UP, Diagram
    from .premise import Blame, state_lemma


NODE_BITS = declare(Int, 21)  # so that three nodes make one key


@final
@cclass
class Sum:
    first: Diagram
    second: Diagram
    total: Diagram
    lemmas: LongMap  # by triple
    proved: Longs  # those triples
    stack: Longs

    def __init__(self, first: Diagram, second: Diagram, total: Diagram) -> None:
        self.first = first
        self.second = second
        self.total = total
        self.lemmas = LongMap()
        self.proved = Longs()
        self.stack = Longs()

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def top_level(self, triple: Long) -> Int:
        return min(
            self.first.level(node_in(triple, 0)),
            self.second.level(node_in(triple, 1)),
            self.total.level(node_in(triple, 2)),
        )

    @cfunc
    @nogil
    @exceptval(check=False)
    def split_literal(self, triple: Long) -> Int:
        level = self.top_level(triple)
        if self.first.level(node_in(triple, 0)) == level:
            return self.first.side_literal(node_in(triple, 0), 1)
        if self.second.level(node_in(triple, 1)) == level:
            return self.second.side_literal(node_in(triple, 1), 1)
        return self.total.side_literal(node_in(triple, 2), 1)

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def below(self, triple: Long, lit: Int) -> Long:
        """The triple that this literal leads to, or 0 if that needs no lemma."""
        u = self.first.child_for(node_in(triple, 0), lit)
        v = self.second.child_for(node_in(triple, 1), lit)
        w = self.total.child_for(node_in(triple, 2), lit)
        return 0 if u == FALSE_NODE or v == FALSE_NODE or w == TRUE_NODE else triple_of(u, v, w)

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def is_open(self, triple: Long) -> Flag:
        return triple != 0 and self.lemmas.get(triple) == 0

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def state(self, triple: Long, clause: Ints) -> Void:
        clause.size = 0
        if node_in(triple, 0) != TRUE_NODE:
            clause.push(-self.first.names.at[node_in(triple, 0)])
        if node_in(triple, 1) != TRUE_NODE:
            clause.push(-self.second.names.at[node_in(triple, 1)])
        if node_in(triple, 2) != FALSE_NODE:
            clause.push(self.total.names.at[node_in(triple, 2)])


@cfunc
@inline
@nogil
@exceptval(check=False)
def triple_of(u: Long, v: Long, w: Long) -> Long:
    return (w << NODE_BITS | v) << NODE_BITS | u


@cfunc
@inline
@nogil
@exceptval(check=False)
def node_in(triple: Long, place: Int) -> Long:
    return triple >> (NODE_BITS * place) & ((1 << NODE_BITS) - 1)


@cfunc
@nogil
def prove_sum(s: State, p: Sum, b: Blame) -> ClauseId:
    """The lemma that makes the total's root true, unless that is true already. 0 if stopped."""
    roots = triple_of(p.first.root, p.second.root, p.total.root)
    p.stack.push(roots)
    while p.stack.size > 0:
        if s.must_stop():
            return 0
        triple = p.stack.at[p.stack.size - 1]
        lit = p.split_literal(triple)
        if p.is_open(p.below(triple, lit)):
            p.stack.push(p.below(triple, lit))
        elif p.is_open(p.below(triple, -lit)):
            p.stack.push(p.below(triple, -lit))
        else:
            p.stack.size -= 1
            prove_triple(s, p, triple, lit)
    if p.first.root != TRUE_NODE:
        s.proof.hint(p.first.fact)
    if p.second.root != TRUE_NODE:
        s.proof.hint(p.second.fact)
    s.proof.hint(p.lemmas.get(roots))
    state_lemma(s, p.total, b, b.assumptions.size)
    fact = s.proof.add_exported(s.given)
    for i in range(p.proved.size):
        p.state(p.proved.at[i], s.given)
        s.proof.delete_exported(p.lemmas.get(p.proved.at[i]), s.given)
    return fact


@cfunc
@nogil
def prove_triple(s: State, p: Sum, triple: Long, lit: Int) -> Void:
    """A side that needs no lemma is ruled out by one defining clause, which saves a step."""
    s.counters.ticks += 10
    if p.below(triple, -lit) == 0:
        lit = -lit
    p.state(triple, s.given)
    hint_side(s, p, triple, lit)
    half: ClauseId = 0
    if p.below(triple, lit) != 0:
        s.given.push(-lit)
        half = s.proof.add_exported(s.given)
        s.given.size -= 1
        s.proof.hint(half)
    hint_side(s, p, triple, -lit)
    p.lemmas.put(triple, s.proof.add_exported(s.given))
    p.proved.push(triple)
    if half != 0:
        s.given.push(-lit)
        s.proof.delete_exported(half, s.given)


@cfunc
@nogil
def hint_side(s: State, p: Sum, triple: Long, lit: Int) -> Void:
    """The hints that refute `lit`, given u, v and -w."""
    u, v, w = node_in(triple, 0), node_in(triple, 1), node_in(triple, 2)
    if p.first.child_for(u, lit) == FALSE_NODE:
        hint_definition(s, p.first, u, DOWN, lit)
    elif p.second.child_for(v, lit) == FALSE_NODE:
        hint_definition(s, p.second, v, DOWN, lit)
    elif p.total.child_for(w, lit) == TRUE_NODE:
        hint_definition(s, p.total, w, UP, lit)
    else:
        hint_definition(s, p.first, u, DOWN, lit)
        hint_definition(s, p.second, v, DOWN, lit)
        hint_definition(s, p.total, w, UP, lit)
        s.proof.hint(p.lemmas.get(p.below(triple, lit)))


@cfunc
@inline
@nogil
def hint_definition(s: State, d: Diagram, node: Long, direction: Int, lit: Int) -> Void:
    if d.tests(node, lit):
        clause_id = d.clause_id(node, direction, d.side_literal(node, 1) == lit)
        if clause_id != 0:
            s.proof.hint(clause_id)
