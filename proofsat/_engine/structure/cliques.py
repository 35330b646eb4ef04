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

    from ..state.kinds import Lit
    from ..state.literals import negated
    from .residue import Residue
    from .rows import Rows, copy_row


CLIQUES_A_LITERAL = declare(Int, 6)
SEEDS_A_LITERAL = declare(Int, 24)
MOST_PROBED = declare(Int, 250_000)  # pairs; enough for the largest count that can be proved


@final
@cclass
class Exclusions:
    """A graph whose nodes are the literals, numbered in the order of their turn."""

    lits: Longs  # by node, ranked
    nodes: Ints  # by literal
    longest: Ints  # by literal: the size of its longest clause
    probed: Ints  # pairs of literals
    edges: Ints  # node by node: its neighbours, ascending
    starts: Ints  # by node: its first edge
    homes: Ints  # by node: `CLIQUES_A_LITERAL` places for the numbers of its cliques, from 1
    members: Ints
    common: Ints  # the neighbours of all members
    keys: Longs  # for sorting

    def __init__(self) -> None:
        self.lits = Longs()
        self.nodes = Ints()
        self.longest = Ints()
        self.probed = Ints()
        self.edges = Ints()
        self.keys = Longs()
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
        self.lits.trim()
        self.nodes.resize(lit_limit, 0)
        for node in range(lit_limit):
            self.nodes.at[item_of(self.lits.at[node])] = node
        self.homes.resize(CLIQUES_A_LITERAL * lit_limit, 0)

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def join(self, a: Lit, b: Lit, is_counting: Flag) -> Void:
        starts = self.starts.at
        first, second = self.nodes.at[a], self.nodes.at[b]
        starts[first] += 1 if is_counting else -1
        starts[second] += 1 if is_counting else -1
        if not is_counting:
            self.edges.at[starts[first]] = second
            self.edges.at[starts[second]] = first

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def join_all(self, clauses: Rows, is_counting: Flag) -> Void:
        lits = clauses.lits.at
        for row in range(clauses.bounds.size):
            if clauses.size(row) == 2:
                first = clauses.start(row)
                self.join(negated(lits[first]), negated(lits[first + 1]), is_counting)
        for i in range(0, self.probed.size, 2):
            self.join(self.probed.at[i], self.probed.at[i + 1], is_counting)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def index(self, clauses: Rows) -> Void:
        """The edges of the binary clauses, and those that probing has found."""
        self.starts.size = 0
        self.starts.resize(self.lits.size + 1, 0)
        self.join_all(clauses, True)
        starts = self.starts.at
        for node in range(self.lits.size):
            starts[node + 1] += starts[node]
        self.edges.resize(starts[self.lits.size], 0)
        self.join_all(clauses, False)
        self.edges.size = 0
        for node in range(self.lits.size):
            self.keys.size = 0
            for i in range(starts[node], starts[node + 1]):
                self.keys.push(self.edges.at[i])
            sort_from_bit(self.keys, 0)
            starts[node] = self.edges.size
            for i in range(self.keys.size):
                if i == 0 or self.keys.at[i] != self.keys.at[i - 1]:
                    self.edges.push(self.keys.at[i])
        starts[self.lits.size] = self.edges.size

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
                self.common.push(edges[i])
        work: Long = 1 + (self.common.size + end - place) // 4
        kept: Long = 0
        for i in range(self.common.size):
            while place < end and edges[place] < self.common.at[i]:
                place += 1
            self.common.at[kept] = self.common.at[i]
            kept += place < end and edges[place] == self.common.at[i]
        self.common.size = kept
        self.members.push(node)
        return work


@cfunc
@nogil
def find_counts(r: Residue, g: Exclusions, clauses: Rows, counts: Rows, limit: Long) -> Long:
    """Fill `counts` with the cliques, then the clauses that they leave. Returns their number."""
    g.number(clauses, r.values.size)
    cover_with_cliques(r, g, counts, limit)
    g.edges.discard()
    probe_exclusions(r, g, (r.ticks + limit) // 2)
    cover_with_cliques(r, g, counts, limit)
    cliques = counts.bounds.size
    for row in range(clauses.bounds.size):
        a = g.nodes.at[negated(clauses.lits.at[clauses.start(row)])]
        b = g.nodes.at[negated(clauses.lits.at[clauses.end(row) - 1])]
        if clauses.size(row) != 2 or not g.share_clique(a, b):
            copy_row(clauses, row, counts)
    return cliques


@cfunc
@nogil
def probe_exclusions(r: Residue, g: Exclusions, limit: Long) -> Void:
    r.list_clauses()
    for node in range(g.lits.size):
        lit = item_of(g.lits.at[node])
        if g.longest.at[lit] < 3 or g.probed.size > 2 * MOST_PROBED or not r.may_go_on(limit):
            break
        r.make_true(lit)
        if r.propagate():
            for position in range(1, r.trail.size):
                excluded = negated(r.trail.at[position])
                if g.longest.at[excluded] >= 3:
                    g.probed.push(lit)
                    g.probed.push(excluded)
                    r.ticks += 4
        r.unassign_all()
    r.forget_lists()


@cfunc
@nogil
def cover_with_cliques(r: Residue, g: Exclusions, counts: Rows, limit: Long) -> Void:
    g.index(r.clauses)
    for node in range(g.lits.size):
        seeds: Int = 0
        for edge in range(g.starts.at[node], g.starts.at[node + 1]):
            if seeds == SEEDS_A_LITERAL or g.free_home(node) == 0 or not r.may_go_on(limit):
                break
            if not g.share_clique(node, g.edges.at[edge]):
                seeds += 1
                grow_clique(r, g, node, g.edges.at[edge], counts)


@cfunc
@nogil
def grow_clique(r: Residue, g: Exclusions, first: Long, second: Long, counts: Rows) -> Void:
    """At most one of its literals is true, so all but one of their negations are."""
    g.members.size = 0
    r.ticks += g.admit(first)
    r.ticks += g.admit(second)
    while g.common.size > 0:
        r.ticks += g.admit(g.common.at[0])
    if g.members.size > 2:
        for i in range(g.members.size):
            counts.lits.push(negated(item_of(g.lits.at[g.members.at[i]])))
            home = g.free_home(g.members.at[i])
            if home != 0:
                g.homes.at[home - 1] = counts.bounds.size + 1
        counts.close_row(g.members.size - 1)
