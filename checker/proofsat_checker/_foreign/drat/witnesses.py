"""The witnesses of a DSR proof's lemmas, kept to the end as the clauses are."""

import cython
from cython import cclass, cfunc, exceptval, final, inline, nogil

if not cython.compiled:
    from ..._base.arrays import Ints, Longs
    from ..._base.kinds import Int, Long, Void
    from ..._base.maps import LongMap
    from ..._inference.kinds import Ref
    from ..._inference.literals import Literals


@final
@cclass
class Witnesses:
    literals: Literals
    lits: Ints  # each witness as it was written, after its length
    starts: LongMap  # by lemma

    def __init__(self, literals: Literals) -> None:
        self.literals = literals
        self.lits = Ints()
        self.starts = LongMap()

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def add(self, lemma: Ref, words: Longs, start: Long, end: Long) -> Void:
        if self.lits.size + end - start >= 0x7FFFFFF0:
            raise MemoryError
        self.lits.push(end - start)
        self.starts.put(lemma, self.lits.size)
        for i in range(start, end):
            self.lits.push(self.literals.encode(words.at[i]))

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def start(self, lemma: Ref) -> Int:
        """Where the lemma's witness is in `lits`, or 0 if it has none."""
        return self.starts.get(lemma)

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def size(self, lemma: Ref) -> Int:
        start = self.start(lemma)
        return self.lits.at[start - 1] if start != 0 else 0
