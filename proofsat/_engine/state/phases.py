"""The value that a decision gives its variable: 1, -1, or 0 where there is no opinion.

A saved phase is the variable's last value (Pipatsrisawat and Darwiche, 2007). Target phases are
the longest assignment without a conflict since the last rephasing; stable mode steers towards
them, which helps on satisfiable formulas (Biere and Fleury, 2020).
"""

import cython
from cython import cclass, cfunc, exceptval, final, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Bytes
    from proofsat_checker._base.kinds import BytePtr, Int, IntPtr, Long, Void

    from .kinds import Var
    from .literals import sign_of, var_of
    from .trail import Trail


@final
@cclass
class Phases:
    initial: Int
    preferred: Bytes  # by the user; it overrides the others
    saved: Bytes
    target: Bytes
    best: Bytes  # like `target`, but kept until a rephasing uses it
    target_size: Long
    best_size: Long

    def __init__(self, initial: Int) -> None:
        self.initial = initial
        self.preferred = Bytes()
        self.saved = Bytes()
        self.target = Bytes()
        self.best = Bytes()
        self.target_size = 0
        self.best_size = 0

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def grow(self, count: Int) -> Void:
        self.preferred.resize(count + 1, 0)
        self.saved.resize(count + 1, self.initial)
        self.target.resize(count + 1, 0)
        self.best.resize(count + 1, 0)

    @cfunc
    @nogil
    @exceptval(check=False)
    def reset(self, var: Var) -> Void:
        self.saved.at[var] = self.initial
        self.preferred.at[var] = self.target.at[var] = self.best.at[var] = 0

    @cfunc
    @nogil
    @exceptval(check=False)
    def note_consistent(self, trail: Trail, size: Long) -> Void:
        """The first `size` literals of the trail propagate without a conflict."""
        if size > self.target_size:
            self.target_size = size
            copy_phases(trail.lits.at, size, self.target.at)
        if size > self.best_size:
            self.best_size = size
            copy_phases(trail.lits.at, size, self.best.at)


@cfunc
@nogil
@exceptval(check=False)
def copy_phases(lits: IntPtr, size: Long, phases: BytePtr) -> Void:
    for i in range(size):
        phases[var_of(lits[i])] = sign_of(lits[i])
