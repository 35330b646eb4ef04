"""The clauses of removed variables, from which a model gets their values (Järvisalo et al., 2012).

Going from the last clause to the first, one that is false is repaired by flipping its witness: the
literal of the removed variable, which is stored first.
"""

import cython
from cython import cclass, cfunc, exceptval, final, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Bytes, Ints, Longs
    from proofsat_checker._base.kinds import IntPtr, Long, Void

    from .kinds import Lit
    from .literals import negated


@final
@cclass
class Extension:
    lits: Ints
    ends: Ints  # by clause, after a leading 0
    ids: Longs  # by clause, if clauses may have to return
    values: Bytes  # the whole model, by literal

    def __init__(self) -> None:
        self.lits = Ints()
        self.ends = Ints()
        self.ends.push(0)
        self.ids = Longs()
        self.values = Bytes()

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def push(self, witness: Lit, lits: IntPtr, start: Long, size: Long) -> Void:
        if self.lits.size + size > 0x7FFFFFFF:
            raise MemoryError("the clauses of removed variables outgrew 8 GiB")
        self.lits.push(witness)
        for i in range(start, start + size):
            if lits[i] != witness:
                self.lits.push(lits[i])
        self.ends.push(self.lits.size)

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def witness(self, clause: Long) -> Lit:
        return self.lits.at[self.ends.at[clause]]

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def extend(self, partial: Bytes, count: Long) -> Void:
        """Fill `values` from those of the variables that were left after so many clauses came."""
        self.values.resize(partial.size, 0)
        values = self.values.at
        for lit in range(0, partial.size, 2):
            values[lit] = 1 if partial.at[lit] > 0 else -1
            values[lit + 1] = -values[lit]
        for clause in range(count - 1, -1, -1):
            place: Long = self.ends.at[clause]
            while place < self.ends.at[clause + 1] and values[self.lits.at[place]] < 0:
                place += 1
            if place == self.ends.at[clause + 1]:
                values[self.witness(clause)] = 1
                values[negated(self.witness(clause))] = -1
