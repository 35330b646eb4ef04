"""The rows, clauses among them, and the lists of those that watch each literal.

A row keeps its number while it lives. The terms of one that is no clause go from heavy to light.
"""

import cython
from cython import cclass, cfunc, declare, exceptval, final, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Bytes, Ints, Longs
    from proofsat_checker._base.kinds import Flag, Int, Long, Void

    from .._engine.state.kinds import Lit


# A row's header.
START = declare(Int, 0)
END = declare(Int, 1)
BOUND = declare(Int, 2)
SLACK = declare(Int, 3)  # what its watched literals that are not false weigh, less the bound
NEXT = declare(Int, 4)  # the term at which a search for watches or implied literals goes on
STAMP = declare(Int, 5)  # the count of backtracks for which that holds
HEAVIEST = declare(Int, 6)
MASS = declare(Int, 7)  # all its weights together
ID = declare(Int, 8)  # in the proof; 0 if the row is dead
KIND = declare(Int, 9)
GLUE = declare(Int, 10)
USED = declare(Int, 11)  # the count of conflicts when it last took part in one

# Its kinds.
LEARNT = declare(Int, 0)
GIVEN = declare(Int, 1)
PINNED = declare(Int, 2)  # it stays until it is dropped, and a linear program does not lack it


@final
@cclass
class Rows:
    """Row 0 stands for none."""

    headers: Longs
    lits: Ints
    weights: Longs
    is_watched: Bytes
    unused: Ints  # numbers of dead rows that nothing refers to

    def __init__(self) -> None:
        self.headers, self.lits, self.weights = Longs(), Ints(), Longs()
        self.is_watched, self.unused = Bytes(), Ints()
        self.headers.resize(12, 0)

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def count(self) -> Long:
        return self.headers.size // 12

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def get(self, row: Long, field: Int) -> Long:
        return self.headers.at[12 * row + field]

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def put(self, row: Long, field: Int, value: Long) -> Void:
        self.headers.at[12 * row + field] = value

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def is_clause(self, row: Long) -> Flag:
        return self.get(row, BOUND) == 1 and self.get(row, END) - self.get(row, START) > 1

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def open(self, row_id: Long, bound: Long, kind: Int) -> Int:
        """A row without terms. They must come next."""
        row: Int = self.unused.pop() if self.unused.size else self.count()
        self.headers.resize(max(self.headers.size, 12 * row + 12), 0)
        for field in range(12):
            self.put(row, field, 0)
        self.put(row, START, self.lits.size)
        self.put(row, END, self.lits.size)
        self.put(row, BOUND, bound)
        self.put(row, ID, row_id)
        self.put(row, KIND, kind)
        return row

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def push(self, row: Long, lit: Lit, weight: Long) -> Void:
        self.lits.push(lit)
        self.weights.push(weight)
        self.is_watched.push(0)
        self.put(row, END, self.lits.size)
        self.put(row, MASS, self.get(row, MASS) + weight)
        self.put(row, HEAVIEST, max(self.get(row, HEAVIEST), weight))


@final
@cclass
class WatchLists:
    """All in one pool. A full list moves to its end, with twice the room."""

    pool: Longs  # a row in the high half; below it a blocking literal, or the place of a term
    spans: Longs  # by literal: where its list starts, ends, and runs out of room

    def __init__(self) -> None:
        self.pool, self.spans = Longs(), Longs()

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def start(self, lit: Lit) -> Long:
        return self.spans.at[3 * lit]

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def end(self, lit: Lit) -> Long:
        return self.spans.at[3 * lit + 1]

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def end_at(self, lit: Lit, end: Long) -> Void:
        self.spans.at[3 * lit + 1] = end

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def add(self, lit: Lit, row: Long, detail: Long) -> Void:
        if self.end(lit) == self.spans.at[3 * lit + 2]:
            self.move(lit)
        self.pool.at[self.end(lit)] = row << 32 | detail
        self.end_at(lit, self.end(lit) + 1)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def move(self, lit: Lit) -> Void:
        old, new, size = self.start(lit), self.pool.size, self.end(lit) - self.start(lit)
        self.pool.resize(new + 2 * size + 4, 0)
        for i in range(size):
            self.pool.at[new + i] = self.pool.at[old + i]
        self.spans.at[3 * lit] = new
        self.spans.at[3 * lit + 2] = self.pool.size
        self.end_at(lit, new + size)

    @cfunc
    @nogil
    @exceptval(check=False)
    def clear(self) -> Void:
        self.pool.size = 0
        for i in range(self.spans.size):
            self.spans.at[i] = 0
