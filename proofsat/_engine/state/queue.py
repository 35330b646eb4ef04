"""Variable move-to-front (Ryan, 2004), with the time stamps of Biere and Fröhlich (2015).

Variables form a ring, linked through variable 0, in order of their last bump. While it is in use,
every variable newer than `cursor` is assigned, so the search for a decision starts there.
"""

import cython
from cython import cclass, cfunc, exceptval, final, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Ints
    from proofsat_checker._base.kinds import Int, Void

    from .kinds import Var


@final
@cclass
class Queue:
    links: Ints  # by variable: the next older and the next newer one
    stamps: Ints
    clock: Int
    cursor: Var

    def __init__(self) -> None:
        self.links = Ints()
        self.links.resize(2, 0)
        self.stamps = Ints()
        self.clock = 0
        self.cursor = 0

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def grow(self, count: Int) -> Void:
        self.links.resize(2 * (count + 1), 0)
        self.stamps.resize(count + 1, 0)

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def clear(self) -> Void:
        self.join(0, 0)
        self.clock = self.cursor = 0

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def older(self, var: Var) -> Var:
        return self.links.at[2 * var]

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def newer(self, var: Var) -> Var:
        return self.links.at[2 * var + 1]

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def join(self, older: Var, newer: Var) -> Void:
        self.links.at[2 * older + 1] = newer
        self.links.at[2 * newer] = older

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def append(self, var: Var) -> Void:
        if self.clock == 0x7FFFFFFF:
            self.restamp()
        self.join(self.older(0), var)
        self.join(var, 0)
        self.clock += 1
        self.stamps.at[var] = self.clock

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def make_oldest(self, var: Var) -> Void:
        """`restamp` and `rewind` must follow."""
        self.remove(var)
        self.join(var, self.newer(0))
        self.join(0, var)

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def remove(self, var: Var) -> Void:
        if self.cursor == var:
            self.cursor = self.older(var)
        self.join(self.older(var), self.newer(var))

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def note_unassigned(self, var: Var) -> Void:
        if self.stamps.at[var] > self.stamps.at[self.cursor]:
            self.cursor = var

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def rewind(self) -> Void:
        self.cursor = self.older(0)

    @cfunc
    @nogil
    @exceptval(check=False)
    def restamp(self) -> Void:
        self.clock = 0
        var: Var = self.newer(0)
        while var != 0:
            self.clock += 1
            self.stamps.at[var] = self.clock
            var = self.newer(var)
