"""Finding XOR constraints: all 2^(k-1) clauses over k variables that have one parity of signs.

A clause's *family* is its variables and that parity. Sorting by a hash of it brings the clauses of
an XOR together, whatever their order and that of their literals.
"""

import cython
from cython import cclass, cfunc, declare, exceptval, final, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Bytes, Ints, Longs
    from proofsat_checker._base.kinds import Flag, Int, Long, Void
    from proofsat_checker._base.maps import LongMap
    from proofsat_checker._base.sort import item_of, ranked, sort

    from ..state.arena import Arena
    from ..state.hashing import scatter, wrapped
    from ..state.literals import var_of
    from .rows import Rows, copy_row


LONGEST_XOR = declare(Int, 12)
NO_XOR = declare(Int, -1)
SAMPLED_BYTES = declare(Long, 1 << 16)


@final
@cclass
class XorFinder:
    xors: Rows  # each is given by one of its clauses: an odd number of those literals is true
    owners: Ints  # by clause: the XOR that it is part of
    keys: Longs  # the clauses, ranked by family; 0 once looked at
    bits: Ints  # by variable: its bit in the family at hand
    patterns: Bytes  # by set of those bits: whether a clause negates just these variables
    members: Ints

    def __init__(self, variables: Long) -> None:
        self.xors = Rows()
        self.owners = Ints()
        self.keys = Longs()
        self.bits = Ints()
        self.bits.resize(variables + 1, 0)
        self.patterns = Bytes()
        self.members = Ints()


@cfunc
@nogil
def find_xors(f: XorFinder, clauses: Rows) -> Void:
    f.owners.resize(clauses.bounds.size, NO_XOR)
    for row in range(clauses.bounds.size):
        if clauses.size(row) <= LONGEST_XOR:
            family: Long = 0
            for i in range(clauses.start(row), clauses.end(row)):
                family = joined(family, var_of(clauses.lits.at[i]), clauses.lits.at[i] & 1)
            f.keys.push(ranked(family & 0x3FFFFFFF | 0x40000000, row))
    sort(f.keys)
    for first in range(f.keys.size):
        if f.keys.at[first] != 0:
            last: Long = first + (1 << (clauses.size(item_of(f.keys.at[first])) - 1)) - 1
            if last < f.keys.size and f.keys.at[last] >> 32 in (0, f.keys.at[first] >> 32):
                gather_family(f, clauses, first)
    f.keys.discard()


@cfunc
@nogil
def gather_family(f: XorFinder, clauses: Rows, first: Long) -> Void:
    """Take the clauses like this one out of `f.keys`, and note their XOR if none is missing."""
    rank, row = f.keys.at[first] >> 32, item_of(f.keys.at[first])
    size = clauses.size(row)
    for i in range(size):
        f.bits.at[var_of(clauses.lits.at[clauses.start(row) + i])] = 1 << i
    f.patterns.size = f.members.size = 0
    f.patterns.resize(1 << size, 0)
    distinct: Long = 0
    place: Long = first
    while place < f.keys.size and f.keys.at[place] >> 32 in (0, rank):
        other = item_of(f.keys.at[place])
        if f.keys.at[place] != 0 and is_like(f, clauses, row, other):
            f.keys.at[place] = 0
            f.members.push(other)
            pattern: Long = 0
            for i in range(clauses.start(other), clauses.end(other)):
                pattern |= f.bits.at[var_of(clauses.lits.at[i])] * (clauses.lits.at[i] & 1)
            distinct += 1 - f.patterns.at[pattern]
            f.patterns.at[pattern] = 1
        place += 1
    for i in range(clauses.start(row), clauses.end(row)):
        f.bits.at[var_of(clauses.lits.at[i])] = 0
    if distinct == 1 << (size - 1):
        for i in range(f.members.size):
            f.owners.at[f.members.at[i]] = f.xors.bounds.size
        copy_row(clauses, row, f.xors)


@cfunc
@nogil
@exceptval(check=False)
def is_like(f: XorFinder, clauses: Rows, row: Long, other: Long) -> Flag:
    for i in range(clauses.start(other), clauses.end(other)):
        if f.bits.at[var_of(clauses.lits.at[i])] == 0:
            return False
    is_as_long: Flag = clauses.size(other) == clauses.size(row)
    return is_as_long and parity_of_signs(clauses, other) == parity_of_signs(clauses, row)


@cfunc
@inline
@nogil
@exceptval(check=False)
def parity_of_signs(rows: Rows, row: Long) -> Long:
    signs: Long = 0
    for i in range(rows.start(row), rows.end(row)):
        signs ^= rows.lits.at[i] & 1
    return signs


@final
@cclass
class XorSample:
    """Counts the clauses of one family in `stride`."""

    stride: Long  # a power of two
    counts: LongMap  # by family
    clauses: Long
    in_xors: Long
    family: Long  # of the clause so far
    size: Long

    def __init__(self, size_in_bytes: int) -> None:
        self.stride = 1 << (size_in_bytes // SAMPLED_BYTES).bit_length()
        self.counts = LongMap()
        self.clauses = self.in_xors = self.family = self.size = 0

    def share(self) -> float:
        return cython.cast(float, self.in_xors) / max(self.clauses, 1)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def read_arena(self, arena: Arena) -> Void:
        for i in range(arena.clauses.size):
            ref = arena.clauses.at[i]
            if arena.is_irredundant(ref):
                family: Long = 0
                for k in range(arena.size(ref)):
                    family = joined(family, var_of(arena.lit(ref, k)), arena.lit(ref, k) & 1)
                self.count(family, arena.size(ref))

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def read(self, lits: Ints) -> Void:
        family: Long = self.family
        size: Long = self.size
        for i in range(lits.size):
            lit: Long = lits.at[i]
            if lit != 0:
                family = joined(family, max(lit, -lit), lit < 0)
                size += 1
            else:
                self.count(family, size)
                family = size = 0
        self.family, self.size = family, size

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def count(self, family: Long, size: Long) -> Void:
        if family >> 1 & (self.stride - 1) == 0:
            self.clauses += 1
            if 3 <= size <= LONGEST_XOR:
                self.counts.put(family + 1, self.counts.get(family + 1) + 1)
                if self.counts.get(family + 1) == 1 << (size - 1):
                    self.in_xors += 1 << (size - 1)


@cfunc
@inline
@nogil
@exceptval(check=False)
def joined(family: Long, var: Long, is_negated: Long) -> Long:
    """The hash of a family with one more literal."""
    return wrapped(family + 2 * scatter(var)) ^ is_negated


def xor_share(clauses: bytes) -> float:
    """About what part of these clauses spell XORs of three variables or more."""
    sample, lits = XorSample(len(clauses)), Ints()
    for start in range(0, len(clauses), SAMPLED_BYTES):
        lits.size = 0
        lits.extend(clauses[start : start + SAMPLED_BYTES])
        sample.read(lits)
    return sample.share()
