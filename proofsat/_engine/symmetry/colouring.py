"""Colour refinement of the literals, as an ordered partition (McKay and Piperno, 2014).

A cell is named by its first position, and cells split in an order that depends on hashes of cells
alone. So after a literal is set apart in one colouring and its image under a symmetry in another,
the cells of the two correspond. A split is passed on by all of its parts but the largest.
"""

import cython
from cython import cclass, cfunc, exceptval, final, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Ints, Longs
    from proofsat_checker._base.kinds import Int, Long, Void
    from proofsat_checker._base.sort import item_of, ranked, sort

    from ..state.flags import FROZEN
    from ..state.hashing import mixed, wrapped
    from ..state.kinds import Lit
    from ..state.literals import negated, var_of
    from ..state.state import State
    from .incidence import Incidence


@final
@cclass
class Colouring:
    order: Ints  # the literals, cell by cell
    places: Ints  # by literal
    cells: Ints  # by literal
    lengths: Ints  # by cell
    trace: Long  # a hash of all splits so far
    moved: Ints  # the literals whose cell has changed since the last copy
    news: Ints  # those that have yet to pass a split on
    sums: Longs  # by literal: what it is told in this round, or 0
    told: Longs  # those literals, as keys for sorting

    def __init__(self) -> None:
        self.order = Ints()
        self.places = Ints()
        self.cells = Ints()
        self.lengths = Ints()
        self.trace = 0
        self.moved = Ints()
        self.news = Ints()
        self.sums = Longs()
        self.told = Longs()

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def reset(self, count: Long) -> Void:
        """One cell of all literals."""
        self.order.size = self.places.size = self.cells.size = self.lengths.size = 0
        for lit in range(count):
            self.order.push(lit)
            self.places.push(lit)
        self.cells.resize(count, 0)
        self.lengths.resize(count, count)
        self.sums.resize(count, 0)
        self.trace = self.moved.size = self.news.size = 0

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def cell_size(self, lit: Lit) -> Int:
        return self.lengths.at[self.cells.at[lit]]

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def tell(self, lit: Lit, code: Long) -> Void:
        if self.cell_size(lit) > 1:
            if self.sums.at[lit] == 0:
                self.told.push(lit)
            self.sums.at[lit] = wrapped(self.sums.at[lit] + 2 * (code >> 1)) | 1

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def split_told(self) -> Void:
        for i in range(self.told.size):
            lit = self.told.at[i]
            self.told.at[i] = ranked(self.sums.at[lit] >> 31, lit)
        sort(self.told)
        for i in range(self.told.size):
            lit = item_of(self.told.at[i])
            self.told.at[i] = ranked(self.cells.at[lit], lit)
        sort(self.told)
        first: Long = 0
        for end in range(1, self.told.size + 1):
            if end == self.told.size or self.told.at[end] >> 32 != self.told.at[first] >> 32:
                self.split_cell(self.told.at[first] >> 32, first, end)
                first = end
        for i in range(self.told.size):
            self.sums.at[item_of(self.told.at[i])] = 0
        self.told.size = 0

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def split_cell(self, cell: Long, first: Long, end: Long) -> Void:
        """`told[first:end]` go to the back of their cell, and part by what they were told."""
        cell_end: Long = cell + self.lengths.at[cell]
        back: Long = cell_end - (end - first)
        self.lengths.at[cell] = back - cell
        part: Long = cell
        last_key: Long = -1
        for place in range(back, cell_end):
            lit = item_of(self.told.at[first + place - back])
            self.put_at(self.order.at[place], self.places.at[lit])
            self.put_at(lit, place)
            if self.sums.at[lit] >> 31 != last_key:
                part, last_key = place, self.sums.at[lit] >> 31
                self.trace = mixed(wrapped(self.trace + (last_key << 30) + part))
            self.lengths.at[part] = place + 1 - part
            if part != cell:
                self.cells.at[lit] = part
                self.moved.push(lit)
        self.announce_parts(cell, cell_end)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def announce_parts(self, start: Long, end: Long) -> Void:
        largest: Long = start
        part: Long = start
        while part < end:
            largest = part if self.lengths.at[part] > self.lengths.at[largest] else largest
            part += self.lengths.at[part]
        for place in range(start, largest):
            self.news.push(self.order.at[place])
        for place in range(largest + self.lengths.at[largest], end):
            self.news.push(self.order.at[place])

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def put_at(self, lit: Lit, place: Long) -> Void:
        self.order.at[place] = lit
        self.places.at[lit] = place


@cfunc
@nogil
def copy_colouring(source: Colouring, target: Colouring) -> Void:
    target.reset(source.order.size)
    for i in range(source.order.size):
        target.put_at(source.order.at[i], i)
        target.cells.at[i] = source.cells.at[i]
        target.lengths.at[i] = source.lengths.at[i]


@cfunc
@nogil
def refine(s: State, g: Incidence, c: Colouring) -> Void:
    """Split by what the literals have been told, until the literals of a cell are all alike."""
    c.split_told()
    while c.news.size > 0:
        reach: Long = 0
        for i in range(c.news.size):
            lit = c.news.at[i]
            c.tell(negated(lit), g.codes.at[c.cells.at[lit]])
            reach += g.degree(lit)
        s.counters.ticks += 2 + min(reach, g.refs.size)
        if 3 * reach > g.refs.size:
            tell_by_all_clauses(g, c)
        else:
            tell_by_clauses_of_news(g, c)
        c.news.size = 0
        s.counters.ticks += c.told.size
        c.split_told()


@cfunc
@inline
@nogil
def tell_by_clauses_of_news(g: Incidence, c: Colouring) -> Void:
    g.forget_touched()
    for i in range(c.news.size):
        g.touch_clauses_of(c.news.at[i])
    for i in range(g.touched.size):
        clause = g.touched.at[i]
        code = mixed(g.hash_under(clause, c.cells.at))
        for k in range(g.clauses.start(clause), g.clauses.end(clause)):
            c.tell(g.clauses.lits.at[k], code)


@cfunc
@nogil
def tell_by_all_clauses(g: Incidence, c: Colouring) -> Void:
    """In the clauses' own order and with no test in the loop."""
    g.heard.size = 0
    for lit in range(c.order.size):
        g.heard.push(g.codes.at[c.cells.at[lit]])
        g.heard.push(0)
    heard, lits, ends = g.heard.at, g.clauses.lits.at, g.clauses.ends.at
    for clause in range(g.refs.size):
        total: Long = 0
        for k in range(ends[clause], ends[clause + 1]):
            total = wrapped(total + heard[2 * lits[k]])
        code = mixed(total)
        for k in range(ends[clause], ends[clause + 1]):
            heard[2 * lits[k] + 1] = wrapped(heard[2 * lits[k] + 1] + code)
    for lit in range(c.order.size):
        if g.degree(lit) > 0:
            c.tell(lit, heard[2 * lit + 1])


@cfunc
@nogil
def set_apart(s: State, g: Incidence, c: Colouring, lit: Lit) -> Void:
    c.tell(lit, 0)
    refine(s, g, c)


@cfunc
@nogil
def colour_anew(s: State, g: Incidence, c: Colouring) -> Void:
    """No symmetry may move a frozen variable, or need move one that is in no clause."""
    c.reset(s.trail.values.size)
    for lit in range(c.order.size):
        if s.flags.has(var_of(lit), FROZEN) or not g.occurs(lit):
            c.tell(lit, 0)
            c.sums.at[lit] = lit << 31 | 1
    c.split_told()
    c.news.size = 0
    for lit in range(c.order.size):
        c.news.push(lit)
    refine(s, g, c)
