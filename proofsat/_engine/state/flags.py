"""What simplification knows of each variable."""

import cython
from cython import cclass, cfunc, declare, exceptval, final, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Bytes
    from proofsat_checker._base.kinds import Flag, Int, Void

    from .arena import Arena
    from .kinds import ClauseRef, Var
    from .literals import var_of


FROZEN = declare(Int, 1)  # the user has shown interest in it, so it is never removed
REMOVED = declare(Int, 2)  # eliminated or substituted; its clauses are in the extension
TO_ELIMINATE = declare(Int, 4)  # it has lost a clause since it was last tried
TO_SUBSUME = declare(Int, 8)  # it is in a clause that is new since the last subsumption
TO_SWEEP = declare(Int, 16)
TO_RESTORE = declare(Int, 32)
IN_COMMON = declare(Int, 64)  # another engine still has it, so it is not eliminated


@final
@cclass
class Flags:
    bits: Bytes

    def __init__(self) -> None:
        self.bits = Bytes()

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def grow(self, count: Int) -> Void:
        self.bits.resize(count + 1, TO_ELIMINATE | TO_SUBSUME | TO_SWEEP)

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def has(self, var: Var, flags: Int) -> Flag:
        return self.bits.at[var] & flags != 0

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def put(self, var: Var, flags: Int) -> Void:
        self.bits.at[var] = self.bits.at[var] | flags

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def drop(self, var: Var, flags: Int) -> Void:
        self.bits.at[var] = self.bits.at[var] & ~flags

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def put_on_clause(self, arena: Arena, ref: ClauseRef, flags: Int) -> Void:
        for i in range(arena.size(ref)):
            self.put(var_of(arena.lit(ref, i)), flags)
