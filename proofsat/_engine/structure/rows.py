"""Constraints of one form: at least so many of some literals are true."""

import cython
from cython import cclass, cfunc, exceptval, final, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Ints
    from proofsat_checker._base.kinds import Long, Void

    from ..search.clauses import is_satisfied
    from ..state.state import State


@final
@cclass
class Rows:
    lits: Ints
    ends: Ints  # by row, after a leading 0
    bounds: Ints

    def __init__(self) -> None:
        self.lits = Ints()
        self.ends = Ints()
        self.ends.push(0)
        self.bounds = Ints()

    @cfunc
    @nogil
    @exceptval(check=False)
    def clear(self) -> Void:
        self.lits.size = self.bounds.size = 0
        self.ends.size = 1

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def start(self, row: Long) -> Long:
        return self.ends.at[row]

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def end(self, row: Long) -> Long:
        return self.ends.at[row + 1]

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def size(self, row: Long) -> Long:
        return self.end(row) - self.start(row)

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def close_row(self, bound: Long) -> Void:
        """The literals pushed since the last row make one."""
        self.ends.push(self.lits.size)
        self.bounds.push(bound)


@cfunc
@nogil
def copy_row(source: Rows, row: Long, target: Rows) -> Void:
    for i in range(source.start(row), source.end(row)):
        target.lits.push(source.lits.at[i])
    target.close_row(source.bounds.at[row])


@cfunc
@nogil
def list_open_clauses(s: State, clauses: Rows) -> Void:
    """Those that the trail does not satisfy, without their false literals."""
    for i in range(s.arena.clauses.size):
        ref = s.arena.clauses.at[i]
        if not is_satisfied(s, ref):
            for k in range(s.arena.size(ref)):
                if s.trail.value(s.arena.lit(ref, k)) == 0:
                    clauses.lits.push(s.arena.lit(ref, k))
            clauses.close_row(1)
