"""The ordered decision diagram of one constraint, with a new variable for each node.

A node n that tests the literal x, with the children c0 if x is false and c1 if it is true, is
defined by up to four clauses (Sinz and Biere, 2006). They are RAT on n, which is new.

    down   (-n, x, c0)   (-n, -x, c1)
    up     (n, x, -c0)   (n, -x, -c1)

Literals are in the user's numbering here, and so are the steps.
"""

import cython
from cython import cclass, cfunc, declare, exceptval, final, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Ints, Longs
    from proofsat_checker._base.kinds import Flag, Int, Long, Void

    from ..state.kinds import ClauseId
    from ..state.state import State


FALSE_NODE = declare(Int, 0)
TRUE_NODE = declare(Int, 1)
DOWN = declare(Int, 0)
UP = declare(Int, 1)


@final
@cclass
class Diagram:
    records: Ints  # by node: its level, its literal, and its two children, which come before it
    names: Ints  # by node: its variable, or 0 if it is a constant or cannot be reached
    ids: Longs  # by node: its four clauses, with 0 for one that a constant satisfies
    root: Int
    fact: ClauseId  # of the lemma that makes the root true

    def __init__(self) -> None:
        self.records = Ints()
        self.records.resize(8, 0x7FFFFFFF)
        self.names = Ints()
        self.ids = Longs()
        self.root = self.fact = 0

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def level(self, node: Long) -> Int:
        return self.records.at[4 * node]

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def tests(self, node: Long, lit: Int) -> Flag:
        return node > TRUE_NODE and self.side_literal(node, 1) in (lit, -lit)

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def child_for(self, node: Long, lit: Int) -> Long:
        return (
            self.child(node, self.side_literal(node, 1) == lit) if self.tests(node, lit) else node
        )

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def side_literal(self, node: Long, side: Long) -> Int:
        """What is true on this side of the node."""
        lit = self.records.at[4 * node + 1]
        return lit if side else -lit

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def child(self, node: Long, side: Long) -> Int:
        return self.records.at[4 * node + 2 + side]

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def clause_id(self, node: Long, direction: Long, side: Long) -> ClauseId:
        return self.ids.at[4 * node + 2 * direction + side]

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def node(self, level: Int, lit: Int, low: Int, high: Int) -> Int:
        """Equal nodes of a level must be asked for one after the other."""
        last: Int = self.records.size // 4 - 1
        if low == high:
            return low
        if self.level(last) == level and self.child(last, 0) == low and self.child(last, 1) == high:
            return last
        self.records.push(level)
        self.records.push(lit)
        self.records.push(low)
        self.records.push(high)
        return last + 1

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def build_parity(self, terms: Ints, odd: Flag) -> Void:
        """A term is a level, a literal and a weight, and they come by ascending level."""
        if_even: Int = TRUE_NODE  # what is left to hold if an even number are still to be true
        if_odd: Int = FALSE_NODE
        for i in range(terms.size - 3, -1, -3):
            new_even = self.node(terms.at[i], terms.at[i + 1], if_even, if_odd)
            if_odd = self.node(terms.at[i], terms.at[i + 1], if_odd, if_even)
            if_even = new_even
        self.root = if_odd if odd else if_even

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def build_count(self, terms: Ints, bound: Long, needs: Ints) -> Void:
        """The true literals weigh at least `bound`. `needs` is work space."""
        before: Long = 0
        for i in range(0, terms.size, 3):
            before += terms.at[i + 2]
        needs.size = 0
        needs.resize(max(bound, 0) + 1, FALSE_NODE)  # by the weight still needed: the node
        needs.at[0] = TRUE_NODE
        after: Long = 0
        for i in range(terms.size - 3, -1, -3):
            weight = terms.at[i + 2]
            before -= weight
            after += weight
            for need in range(min(bound, after), max(bound - before, 1) - 1, -1):
                high = needs.at[max(need - weight, 0)]
                needs.at[need] = self.node(terms.at[i], terms.at[i + 1], needs.at[need], high)
        self.root = needs.at[max(bound, 0)]

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def name_nodes(self, last_var: Long) -> Long:
        """Give a variable to each node that the root reaches, and return the last."""
        count = self.records.size // 4
        self.names.resize(count, 0)
        self.ids.resize(4 * count, 0)
        names = self.names.at
        names[self.root] = 1
        for node in range(count - 1, TRUE_NODE, -1):
            if names[node] != 0:
                names[self.child(node, 0)] = names[self.child(node, 1)] = 1
        names[FALSE_NODE] = names[TRUE_NODE] = 0
        for node in range(count):
            if names[node] != 0:
                last_var += 1
                names[node] = last_var
        return last_var

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def take_clause(self, node: Long, direction: Long, side: Long, clause: Ints) -> Flag:
        """Put it in `clause`, with the node first. Returns false if a constant satisfies it."""
        sign: Int = 1 if direction == UP else -1
        child = self.child(node, side)
        clause.size = 0
        clause.push(sign * self.names.at[node])
        clause.push(-self.side_literal(node, side))
        if child > TRUE_NODE:
            clause.push(-sign * self.names.at[child])
        return child != (FALSE_NODE if direction == UP else TRUE_NODE)


@cfunc
@nogil
def define_nodes(s: State, d: Diagram) -> Void:
    """An up clause names the down clauses, with each of which it resolves to a tautology."""
    for node in range(d.names.size):
        for kind in range(4 if d.names.at[node] != 0 else 0):
            if d.take_clause(node, kind >> 1, kind & 1, s.given):
                for side in range(2 if kind >> 1 == UP else 0):
                    if d.clause_id(node, DOWN, side) != 0:
                        s.proof.hint(-d.clause_id(node, DOWN, side))
                d.ids.at[4 * node + kind] = s.proof.add_exported(s.given)


@cfunc
@nogil
def delete_nodes(s: State, d: Diagram) -> Void:
    for node in range(d.names.size):
        for kind in range(4):
            if d.ids.at[4 * node + kind] != 0:
                d.take_clause(node, kind >> 1, kind & 1, s.given)
                s.proof.delete_exported(d.ids.at[4 * node + kind], s.given)
