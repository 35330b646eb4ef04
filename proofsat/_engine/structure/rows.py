"""Constraints of one form: at least so many of some literals are true."""

import cython
from cython import cclass, cfunc, exceptval, final, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Ints
    from proofsat_checker._base.kinds import Flag, Long, Void

    from ..state.variables import Variables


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
    @inline
    @nogil
    @exceptval(-1, check=False)
    def close_or_drop(self, is_needed: Flag) -> Void:
        """The literals pushed since the last row make a clause, or go."""
        if is_needed:
            self.close_row(1)
        else:
            self.lits.size = self.start(self.bounds.size)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def trim(self) -> Void:
        self.lits.trim()
        self.ends.trim()
        self.bounds.trim()


@cfunc
@nogil
def copy_row(source: Rows, row: Long, target: Rows) -> Void:
    for i in range(source.start(row), source.end(row)):
        target.lits.push(source.lits.at[i])
    target.close_row(source.bounds.at[row])


@cfunc
def exported_row(variables: Variables, rows: Rows, row: Long) -> list[int]:
    return [variables.exported(rows.lits.at[i]) for i in range(rows.start(row), rows.end(row))]
