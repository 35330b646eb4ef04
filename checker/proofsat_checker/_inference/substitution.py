"""The witness of an SR step (Codel, Avigad and Heule). PR and RAT steps have simpler ones.

A witness maps each literal to true, false or a literal, and negations to negations. Read through
it, a model of the live clauses that falsifies the lemma becomes a model of both, if the image of
every clause, and of the lemma, follows from the live clauses and the negated lemma. That is plain
for a clause that is satisfied or unchanged, so only those with a *spoiled* literal need a look:
one whose image is neither true nor itself.
"""

import cython
from cython import cclass, cfunc, declare, exceptval, final, inline, nogil

if not cython.compiled:
    from .._base.arrays import Ints
    from .._base.kinds import Flag, Long, LongPtr, Void
    from .kinds import Lit

# No variable has these two literals, and each is the other's negation.
TRUE = declare(Lit, 0)
FALSE = declare(Lit, 1)


@cfunc
@inline
@nogil
@exceptval(check=False)
def witness_start(words: LongPtr, start: Long, end: Long) -> Long:
    """Where a lemma's first literal comes again, or else `end`."""
    for i in range(start + 1, end):
        if words[i] == words[start]:
            return i
    return end


@final
@cclass
class Substitution:
    images: Ints  # by literal
    domain: Ints  # a literal of each variable that is set or mapped, as often as it is
    spoiled: Ints

    def __init__(self) -> None:
        self.images = Ints()
        self.domain = Ints()
        self.spoiled = Ints()

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def read(self, lits: Ints, start: Long, end: Long, limit: Long) -> Flag:
        """Become `pivot true-literals [pivot variable image ...]`; false if an image is missing.

        The last image of a variable counts. All literals are below `limit`.
        """
        self.reset(limit)
        pairs: Long = start + 1
        self.send(lits.at[start], TRUE)
        while pairs < end and lits.at[pairs] != lits.at[start]:
            self.send(lits.at[pairs], TRUE)
            pairs += 1
        for i in range(pairs + 1, end - 1, 2):
            self.send(lits.at[i], lits.at[i + 1])
        for i in range(self.domain.size):
            for sign in range(2):
                if self.spoils(self.domain.at[i] ^ sign):
                    self.spoiled.push(self.domain.at[i] ^ sign)
        return pairs == end or (end - pairs) & 1 == 1

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def image(self, lit: Lit) -> Lit:
        return self.images.at[lit]

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def spoils(self, lit: Lit) -> Flag:
        image = self.images.at[lit]
        return (image != lit) & (image != TRUE)

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def send(self, lit: Lit, image: Lit) -> Void:
        self.domain.push(lit)
        self.images.at[lit] = image
        self.images.at[lit ^ 1] = image ^ 1

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def reset(self, limit: Long) -> Void:
        """Become the identity."""
        for i in range(self.domain.size):
            lit = self.domain.at[i]
            self.images.at[lit] = lit
            self.images.at[lit ^ 1] = lit ^ 1
        for i in range(self.images.size, limit):
            self.images.push(i)
        self.domain.size = self.spoiled.size = 0
