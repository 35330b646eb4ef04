"""Ties the input lines of a proof to the user's formula. Without that it could prove anything.

Clauses are compared as sets of literals, and always in full: a hash only says where to look.
"""

import cython
from cython import cclass, cfunc, exceptval, final, nogil

if not cython.compiled:
    from ..._base.arrays import Bytes, Ints, Longs
    from ..._base.kinds import Bits, Flag, IntPtr, Long, Void
    from ..._base.maps import LongMap
    from ..._base.sort import sort_from_bit


@final
@cclass
class LiteralSet:
    """A clause in ascending order, without repeats."""

    items: Longs

    def __init__(self) -> None:
        self.items = Longs()

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def load(self, literals: IntPtr, start: Long) -> Long:
        """Become the zero-terminated clause at `start`, and return where the next one starts."""
        self.items.size = 0
        offset: Long = 0x80000000  # as sorting needs numbers that are not negative
        while literals[start] != 0:
            self.items.push(literals[start] + offset)
            start += 1
        sort_from_bit(self.items, 0)
        items = self.items.at
        kept: Long = 0
        for i in range(self.items.size):
            if kept == 0 or items[i] - offset != items[kept - 1]:
                items[kept] = items[i] - offset
                kept += 1
        self.items.size = kept
        return start + 1

    @cfunc
    @nogil
    @exceptval(check=False)
    def equals(self, other: Longs) -> Flag:
        same: Flag = self.items.size == other.size
        for i in range(self.items.size if same else 0):
            same &= self.items.at[i] == other.at[i]
        return same

    @cfunc
    @nogil
    @exceptval(check=False)
    def digest(self) -> Long:
        """A positive hash, well below the largest `Long`."""
        golden: Bits = 0x9E3779B97F4A7C15
        every_bit: Bits = 0xFFFFFFFFFFFFFFFF
        mixed: Bits = 0
        for i in range(self.items.size):
            item: Bits = literal_key(self.items.at[i])
            mixed = ((mixed ^ (mixed >> 29) ^ item) * golden) & every_bit
        return (mixed >> 3) + 1


@cfunc
@nogil
@exceptval(check=False)
def literal_key(literal: Long) -> Long:
    return 2 * abs(literal) + (literal < 0)


@cclass
class Inputs:
    """The clauses of a formula, and a rule for which of them a proof may give."""

    formula: Ints
    position: Long  # where a clause of `formula` starts, or its end
    given: LiteralSet
    own: LiteralSet

    def __init__(self, formula: bytes) -> None:
        self.formula = Ints()
        self.formula.extend(formula)
        if self.formula.size and self.formula.at[self.formula.size - 1] != 0:
            raise ValueError("packed clauses must end with a zero")
        self.position = 0
        self.given = LiteralSet()
        self.own = LiteralSet()

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def admit(self, clause: Ints) -> Flag:
        """Whether the proof may give this zero-terminated clause now. If so, it counts as given."""
        return False


@final
@cclass
class InputsInOrder(Inputs):
    """Admits the formula's next clause only, and none from the limit on."""

    limit: Long

    def __init__(self, formula: bytes) -> None:
        Inputs.__init__(self, formula)
        self.limit = 0

    def allow(self, size: int) -> None:
        """Put the limit after this many bytes of the packed formula."""
        self.limit = min(size // 4, self.formula.size)

    def given_size(self) -> int:
        """How many bytes of the packed formula have been given."""
        return 4 * self.position

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def admit(self, clause: Ints) -> Flag:
        if self.position >= self.limit:
            return False
        self.given.load(clause.at, 0)
        following = self.own.load(self.formula.at, self.position)
        if not self.given.equals(self.own.items):
            return False
        self.position = following
        return True


@final
@cclass
class InputsInAnyOrder(Inputs):
    """Admits any clause of the formula, and any that one of its units subsumes.

    Either kind follows from the formula. Distinct clauses are numbered from 1 in their order.
    """

    numbers: LongMap  # by a clause's digest, or the next key that no other clause has taken
    starts: Longs  # by number
    was_given: Bytes  # by number
    first_open: Long  # all clauses before this number were given
    units: LongMap  # by `literal_key`

    def __init__(self, formula: bytes) -> None:
        Inputs.__init__(self, formula)
        self.numbers = LongMap()
        self.starts = Longs()
        self.starts.push(0)
        self.was_given = Bytes()
        self.was_given.push(1)
        self.first_open = 1
        self.units = LongMap()

    def index_more(self) -> bool:
        """Index a piece of the formula. Call this until it is false, before anything else."""
        end: Long = min(self.position + (1 << 18), self.formula.size)
        with cython.nogil:
            while self.position < end:
                self.index_clause()
        return self.position < self.formula.size

    def first_missing(self) -> int | None:
        """The byte of the packed formula at which the first clause not yet given starts."""
        while self.first_open < self.starts.size and self.was_given.at[self.first_open]:
            self.first_open += 1
        return 4 * self.starts.at[self.first_open] if self.first_open < self.starts.size else None

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def index_clause(self) -> Void:
        start = self.position
        self.position = self.given.load(self.formula.at, start)
        key = self.key_of_given()
        if self.numbers.get(key) == 0:
            self.numbers.put(key, self.starts.size)
            self.starts.push(start)
            self.was_given.push(0)
        if self.given.items.size == 1:
            self.units.put(literal_key(self.given.items.at[0]), 1)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def key_of_given(self) -> Long:
        """The key of the clause that equals `given`, or else a free one."""
        key: Long = self.given.digest()
        while self.numbers.get(key) != 0:
            self.own.load(self.formula.at, self.starts.at[self.numbers.get(key)])
            if self.given.equals(self.own.items):
                break
            key += 1
        return key

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def admit(self, clause: Ints) -> Flag:
        self.given.load(clause.at, 0)
        number = self.numbers.get(self.key_of_given())
        if number != 0:
            self.was_given.at[number] = 1
            return True
        subsumed: Flag = False
        for i in range(self.given.items.size):
            subsumed |= self.units.get(literal_key(self.given.items.at[i])) != 0
        return subsumed
