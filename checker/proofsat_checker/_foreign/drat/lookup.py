"""Finds a clause by its literals, which is how DRAT names the one to delete."""

import cython
from cython import cclass, cfunc, exceptval, final, inline, nogil

if not cython.compiled:
    from ..._base.arrays import Bytes, Ints
    from ..._base.kinds import Bits, Flag, Long, Void
    from ..._base.maps import LongMap
    from ..._inference.kinds import Lit, Ref
    from ..._inference.literals import Literals
    from .clauses import Clauses


@final
@cclass
class Lookup:
    """Gathers a clause literal by literal, then files it or finds its latest copy."""

    literals: Literals
    clauses: Clauses
    lits: Ints  # the clause in hand, without repeats
    marks: Bytes  # by literal: whether it is in `lits`
    key: Long  # a positive hash of `lits` that ignores their order
    has_repeats: Flag
    is_tautology: Flag
    latest: LongMap  # by key
    previous: Ints  # by clause index: the clause filed before it under the same key

    def __init__(self, literals: Literals, clauses: Clauses) -> None:
        self.literals = literals
        self.clauses = clauses
        self.lits = Ints()
        self.marks = Bytes()
        self.latest = LongMap()
        self.previous = Ints()
        self.clear()

    @cfunc
    @nogil
    @exceptval(check=False)
    def clear(self) -> Void:
        for i in range(self.lits.size):
            self.marks.at[self.lits.at[i]] = 0
        self.lits.size = 0
        self.key = 1
        self.has_repeats = False
        self.is_tautology = False

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def gather(self, number: Long) -> Void:
        lit = self.literals.encode(number)
        if lit >= self.marks.size:
            self.marks.resize(self.literals.limit(), 0)
        if self.marks.at[lit]:
            self.has_repeats = True
        else:
            self.is_tautology |= self.marks.at[lit ^ 1] != 0
            self.marks.at[lit] = 1
            self.lits.push(lit)
            self.key += scatter(lit)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def file(self, ref: Ref) -> Void:
        """Remember `ref` as a copy of the clause in hand."""
        self.previous.resize(self.clauses.index(ref), 0)
        self.previous.push(self.latest.get(self.key))
        self.latest.put(self.key, ref)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def withdraw(self) -> Ref:
        """Forget one copy of the clause in hand and return it, or 0 if there is none."""
        later: Ref = 0
        ref: Ref = self.latest.get(self.key)
        while ref != 0 and not self.matches(ref):
            later = ref
            ref = self.previous.at[self.clauses.index(ref)]
        if ref != 0:
            earlier = self.previous.at[self.clauses.index(ref)]
            if later != 0:
                self.previous.at[self.clauses.index(later)] = earlier
            elif earlier != 0:
                self.latest.put(self.key, earlier)
            else:
                self.latest.remove(self.key)
        return ref

    @cfunc
    @nogil
    @exceptval(check=False)
    def matches(self, ref: Ref) -> Flag:
        same: Flag = self.clauses.size(ref) == self.lits.size
        for i in range(ref, self.clauses.end(ref)):
            same &= self.marks.at[self.clauses.lit(i)] != 0
        return same


@cfunc
@inline
@nogil
@exceptval(check=False)
def scatter(lit: Lit) -> Long:
    """A 31-bit hash, so that the sum over a clause cannot overflow."""
    mixed: Bits = cython.cast(Bits, lit) * 0x5BD1E995 & 0x7FFFFFFF
    mixed = (mixed ^ mixed >> 15) * 0x2C1B3C6D
    return cython.cast(Long, mixed >> 12) & 0x7FFFFFFF
