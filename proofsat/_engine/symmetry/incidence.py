"""The clauses at the tidied root, listed by literal and by a hash of their literals.

The hash has 62 bits. Should two clauses ever share one, the checker would refuse the proof.
"""

import cython
from cython import cclass, cfunc, declare, exceptval, final, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Ints, Longs
    from proofsat_checker._base.kinds import Flag, Int, IntPtr, Long, Void
    from proofsat_checker._base.maps import LongMap
    from proofsat_checker._base.sort import item_of, ranked, sort

    from ..search.clauses import remove_clause
    from ..state.hashing import mixed, wrapped
    from ..state.kinds import Lit
    from ..state.state import State
    from ..structure.rows import Rows

AHEAD = declare(Int, 16)  # lookups, whose cache misses then overlap


@final
@cclass
class Incidence:
    clauses: Rows
    refs: Ints  # by clause
    own_ids: Longs  # by clause, ascending
    hashes: Longs  # by clause
    starts: Ints  # by literal, and one more: where its clauses are in `listed`
    listed: Ints
    ids: LongMap  # by hash
    codes: Longs  # by literal or by cell: its hash
    heard: Longs  # by literal, while colouring: its cell's code, and the sum of its clauses' codes
    stamps: Ints  # by clause
    stamp: Int
    touched: Ints  # the clauses with the current stamp

    def __init__(self) -> None:
        self.clauses = Rows()
        self.refs = Ints()
        self.own_ids = Longs()
        self.hashes = Longs()
        self.starts = Ints()
        self.listed = Ints()
        self.ids = LongMap()
        self.codes = Longs()
        self.heard = Longs()
        self.stamps = Ints()
        self.stamp = 0
        self.touched = Ints()

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def degree(self, lit: Lit) -> Long:
        return self.starts.at[lit + 1] - self.starts.at[lit]

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def occurs(self, lit: Lit) -> Flag:
        """It or its negation."""
        return (
            self.starts.at[lit | 1] != self.starts.at[(lit | 1) + 1] or self.degree(lit & ~1) != 0
        )

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def hash_under(self, clause: Long, cells: IntPtr) -> Long:
        """Of the clause with each literal replaced by its cell."""
        total: Long = 0
        for i in range(self.clauses.start(clause), self.clauses.end(clause)):
            total = wrapped(total + self.codes.at[cells[self.clauses.lits.at[i]]])
        return total | 1

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def forget_touched(self) -> Void:
        self.stamp += 1
        self.touched.size = 0

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def touch_clauses_of(self, lit: Lit) -> Void:
        stamps = self.stamps.at
        for i in range(self.starts.at[lit], self.starts.at[lit + 1]):
            clause = self.listed.at[i]
            if stamps[clause] != self.stamp:
                stamps[clause] = self.stamp
                self.touched.push(clause)


@cfunc
@nogil
def list_incidence(s: State, g: Incidence) -> Void:
    """A repeated clause is removed, as its copies need not be symmetric. `rewatch` must follow."""
    for lit in range(g.codes.size, s.trail.values.size):
        g.codes.push(wrapped(mixed(lit) * 2))
    hash_clauses(s, g)
    g.clauses.clear()
    g.refs.size = g.starts.size = g.stamps.size = 0
    g.starts.resize(s.trail.values.size + 1, 0)
    g.ids.clear_for(g.hashes.size)
    starts = g.starts.at
    for i in range(g.hashes.size):
        g.ids.prefetch_slot(g.hashes.at[min(i + AHEAD, g.hashes.size - 1)])
        ref = item_of(g.own_ids.at[i])
        if g.ids.get(g.hashes.at[i]) != 0:
            remove_clause(s, ref)
            continue
        g.ids.put(g.hashes.at[i], s.arena.id_of(ref))
        g.own_ids.at[g.refs.size], g.hashes.at[g.refs.size] = s.arena.id_of(ref), g.hashes.at[i]
        g.refs.push(ref)
        for k in range(s.arena.size(ref)):
            g.clauses.lits.push(s.arena.lit(ref, k))
            starts[s.arena.lit(ref, k)] += 1
        g.clauses.close_row(1)
    for lit in range(1, g.starts.size):
        starts[lit] += starts[lit - 1]
    g.listed.resize(g.clauses.lits.size, 0)
    for clause in range(g.refs.size - 1, -1, -1):
        for i in range(g.clauses.start(clause), g.clauses.end(clause)):
            starts[g.clauses.lits.at[i]] -= 1
            g.listed.at[starts[g.clauses.lits.at[i]]] = clause
    g.stamps.resize(g.refs.size, 0)
    g.stamp = 0
    s.counters.ticks += g.refs.size + g.listed.size // 4


@cfunc
@nogil
def hash_clauses(s: State, g: Incidence) -> Void:
    """By ascending id. Until they are listed, `own_ids` carries the clauses themselves."""
    g.own_ids.size = g.hashes.size = 0
    is_sorted: Flag = True
    for i in range(s.arena.clauses.size):
        ref = s.arena.clauses.at[i]
        g.own_ids.push(ranked(s.arena.id_of(ref), ref))
        is_sorted &= i == 0 or g.own_ids.at[i - 1] < g.own_ids.at[i]
    if not is_sorted:
        sort(g.own_ids)
    for i in range(g.own_ids.size):
        ref = item_of(g.own_ids.at[i])
        total: Long = 0
        for k in range(s.arena.size(ref)):
            total = wrapped(total + g.codes.at[s.arena.lit(ref, k)])
        g.hashes.push(total | 1)
