"""Finding at-most-one constraints, as cliques of literals that exclude each other.

Two literals exclude each other if a binary clause says so or, behind the auxiliary variables of an
encoding, if propagating one makes the other false (Biere, Le Berre, Lonca and Manthey, 2014).
Cliques grow greedily from a pair that none holds yet. Literals of long clauses go first, since a
count sets what such clauses need against what the cliques allow.
"""

import cython
from cython import cclass, cfunc, declare, exceptval, final, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Ints, Longs
    from proofsat_checker._base.kinds import Flag, Int, Long, Void
    from proofsat_checker._base.sort import item_of, ranked, sort, sort_from_bit

    from ..search.backtrack import unassign_above
    from ..search.lucky import holds_up
    from ..state.kinds import Lit
    from ..state.literals import negated
    from ..state.state import State
    from .rows import Rows, copy_row


CLIQUES_A_LITERAL = declare(Int, 6)
SEEDS_A_LITERAL = declare(Int, 24)


@final
@cclass
class Exclusions:
    """A graph whose nodes are the literals, numbered in the order of their turn."""

    lits: Longs  # by node, ranked
    nodes: Ints  # by literal
    longest: Ints  # by literal: the size of its longest clause
    edges: Longs  # each both ways, as a node and its neighbour; ascending once indexed
    starts: Ints  # by node: its first edge
    homes: Ints  # by node: `CLIQUES_A_LITERAL` places for the numbers of its cliques, from 1
    members: Ints
    common: Ints  # the neighbours of all members

    def __init__(self) -> None:
        self.lits = Longs()
        self.nodes = Ints()
        self.longest = Ints()
        self.edges = Longs()
        self.starts = Ints()
        self.homes = Ints()
        self.members = Ints()
        self.common = Ints()

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def number(self, clauses: Rows, lit_limit: Long) -> Void:
        self.longest.resize(lit_limit, 0)
        for row in range(clauses.bounds.size):
            for i in range(clauses.start(row), clauses.end(row)):
                lit = clauses.lits.at[i]
                self.longest.at[lit] = max(self.longest.at[lit], clauses.size(row))
        for lit in range(lit_limit):
            self.lits.push(ranked(lit_limit - self.longest.at[lit], lit))
        sort(self.lits)
        self.nodes.resize(lit_limit, 0)
        for node in range(lit_limit):
            self.nodes.at[item_of(self.lits.at[node])] = node
        self.homes.resize(CLIQUES_A_LITERAL * lit_limit, 0)

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def join(self, a: Lit, b: Lit) -> Void:
        self.edges.push(ranked(self.nodes.at[a], self.nodes.at[b]))
        self.edges.push(ranked(self.nodes.at[b], self.nodes.at[a]))

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def index(self) -> Void:
        sort_from_bit(self.edges, 0)
        edges = self.edges.at
        kept: Long = 0
        self.starts.size = 0
        for i in range(self.edges.size):
            if kept == 0 or edges[i] != edges[kept - 1]:
                self.starts.resize((edges[i] >> 32) + 1, kept)
                edges[kept] = edges[i]
                kept += 1
        self.edges.size = kept
        self.starts.resize(self.lits.size + 1, kept)

    @cfunc
    @nogil
    @exceptval(check=False)
    def share_clique(self, a: Long, b: Long) -> Flag:
        homes = self.homes.at
        for i in range(CLIQUES_A_LITERAL):
            home = homes[CLIQUES_A_LITERAL * a + i]
            for k in range(CLIQUES_A_LITERAL if home != 0 else 0):
                if homes[CLIQUES_A_LITERAL * b + k] == home:
                    return True
        return False

    @cfunc
    @nogil
    @exceptval(check=False)
    def free_home(self, node: Long) -> Long:
        """Where the node's next clique is noted, or 0 if it has enough."""
        for i in range(CLIQUES_A_LITERAL * node, CLIQUES_A_LITERAL * (node + 1)):
            if self.homes.at[i] == 0:
                return i + 1
        return 0

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def admit(self, node: Long) -> Long:
        """Make it a member, and return the work."""
        edges = self.edges.at
        place: Long = self.starts.at[node]
        end: Long = self.starts.at[node + 1]
        if self.members.size == 0:
            self.common.size = 0
            for i in range(place, end):
                self.common.push(item_of(edges[i]))
        work: Long = 1 + (self.common.size + end - place) // 4
        kept: Long = 0
        for i in range(self.common.size):
            while place < end and item_of(edges[place]) < self.common.at[i]:
                place += 1
            self.common.at[kept] = self.common.at[i]
            kept += place < end and item_of(edges[place]) == self.common.at[i]
        self.common.size = kept
        self.members.push(node)
        return work


@cfunc
@nogil
def find_counts(s: State, g: Exclusions, clauses: Rows, counts: Rows, limit: Long) -> Long:
    """Fill `counts` with the cliques, then the clauses that they leave. Returns their number."""
    g.number(clauses, s.trail.values.size)
    for row in range(clauses.bounds.size):
        if clauses.size(row) == 2:
            first = clauses.start(row)
            g.join(negated(clauses.lits.at[first]), negated(clauses.lits.at[first + 1]))
    cover_with_cliques(s, g, counts, limit)
    probe_exclusions(s, g, (s.counters.ticks + limit) // 2)
    cover_with_cliques(s, g, counts, limit)
    cliques = counts.bounds.size
    for row in range(clauses.bounds.size):
        a = g.nodes.at[negated(clauses.lits.at[clauses.start(row)])]
        b = g.nodes.at[negated(clauses.lits.at[clauses.end(row) - 1])]
        if clauses.size(row) != 2 or not g.share_clique(a, b):
            copy_row(clauses, row, counts)
    return cliques


@cfunc
@nogil
def probe_exclusions(s: State, g: Exclusions, limit: Long) -> Void:
    for node in range(g.lits.size):
        lit = item_of(g.lits.at[node])
        if g.longest.at[lit] < 3 or not s.may_go_on(limit):
            break
        start = s.trail.lits.size
        if holds_up(s, lit):
            for position in range(start + 1, s.trail.lits.size):
                excluded = negated(s.trail.lits.at[position])
                if g.longest.at[excluded] >= 3:
                    g.join(lit, excluded)
                    s.counters.ticks += 4
            unassign_above(s, s.trail.level - 1)


@cfunc
@nogil
def cover_with_cliques(s: State, g: Exclusions, counts: Rows, limit: Long) -> Void:
    g.index()
    for node in range(g.lits.size):
        seeds: Int = 0
        for edge in range(g.starts.at[node], g.starts.at[node + 1]):
            if seeds == SEEDS_A_LITERAL or g.free_home(node) == 0 or not s.may_go_on(limit):
                break
            if not g.share_clique(node, item_of(g.edges.at[edge])):
                seeds += 1
                grow_clique(s, g, node, item_of(g.edges.at[edge]), counts)


@cfunc
@nogil
def grow_clique(s: State, g: Exclusions, first: Long, second: Long, counts: Rows) -> Void:
    """At most one of its literals is true, so all but one of their negations are."""
    g.members.size = 0
    s.counters.ticks += g.admit(first)
    s.counters.ticks += g.admit(second)
    while g.common.size > 0:
        s.counters.ticks += g.admit(g.common.at[0])
    if g.members.size > 2:
        for i in range(g.members.size):
            counts.lits.push(negated(item_of(g.lits.at[g.members.at[i]])))
            home = g.free_home(g.members.at[i])
            if home != 0:
                g.homes.at[home - 1] = counts.bounds.size + 1
        counts.close_row(g.members.size - 1)
