"""All clauses of two or more literals, in one flat array.

A reference points at a clause's first literal. Five words come before it:

    id (low 31 bits) | id (the rest) | flags | where to resume the search for a watch | size

The flags word packs, from the lowest bit: learnt, garbage, vivified, marked, a spare bit, five bits
of recent use, and the glue. The first two literals are the watched ones.
"""

import cython
from cython import cclass, cfunc, declare, exceptval, final, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Ints
    from proofsat_checker._base.kinds import Flag, Int, Long, Void, prefetch

    from .kinds import ClauseId, ClauseRef, Lit


HEADER_WORDS = declare(Int, 5)
JUST_USED = declare(Int, 31)
MAX_GLUE = declare(Int, (1 << 20) - 1)


@cfunc
@inline
@nogil
@exceptval(check=False)
def size_word(ref: ClauseRef) -> Long:
    return ref - 1


@cfunc
@inline
@nogil
@exceptval(check=False)
def resume_word(ref: ClauseRef) -> Long:
    return ref - 2


@final
@cclass
class Arena:
    words: Ints
    clauses: Ints  # every reference in ascending order, garbage too
    first_garbage: ClauseRef  # the lowest reference that is garbage

    def __init__(self) -> None:
        self.words = Ints()
        self.clauses = Ints()
        self.first_garbage = 0

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def add(self, lits: Ints, clause_id: ClauseId, learnt: Flag, glue: Int) -> ClauseRef:
        end = self.words.size + HEADER_WORDS + lits.size
        if end > 0x7FFFFFFF:
            raise MemoryError("the clauses outgrew the arena of 8 GiB")
        self.words.reserve(end)
        ref: ClauseRef = end - lits.size
        self.clauses.push(ref)
        self.words.size = end
        self.words.at[ref - 3] = min(glue, MAX_GLUE) << 10 | learnt
        self.rewrite(ref, lits, clause_id)
        return ref

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def rewrite(self, ref: ClauseRef, lits: Ints, clause_id: ClauseId) -> Void:
        """Put `lits` in the clause's place. They must fit."""
        words = self.words.at
        words[ref - 5] = clause_id & 0x7FFFFFFF
        words[ref - 4] = clause_id >> 31
        words[resume_word(ref)] = 2
        words[size_word(ref)] = lits.size
        for i in range(lits.size):
            words[ref + i] = lits.at[i]

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def move(self, ref: ClauseRef, end: Long) -> ClauseRef:
        """Copy the clause down so that its header starts at `end`."""
        words = self.words.at
        start = ref - HEADER_WORDS
        for i in range(HEADER_WORDS + self.size(ref)):
            words[end + i] = words[start + i]
        return end + HEADER_WORDS

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def lit(self, ref: ClauseRef, index: Long) -> Lit:
        return self.words.at[ref + index]

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def size(self, ref: ClauseRef) -> Int:
        return self.words.at[size_word(ref)]

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def id_of(self, ref: ClauseRef) -> ClauseId:
        high: ClauseId = self.words.at[ref - 4]
        return high << 31 | self.words.at[ref - 5]

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def prefetch_id(self, ref: ClauseRef) -> Void:
        prefetch(cython.address(self.words.at[ref - 5]))

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def is_learnt(self, ref: ClauseRef) -> Flag:
        return self.words.at[ref - 3] & 1 != 0

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def set_irredundant(self, ref: ClauseRef) -> Void:
        self.words.at[ref - 3] = self.words.at[ref - 3] & ~1

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def is_irredundant(self, ref: ClauseRef) -> Flag:
        """Neither learnt nor garbage."""
        return self.words.at[ref - 3] & 3 == 0

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def was_vivified(self, ref: ClauseRef) -> Flag:
        return self.words.at[ref - 3] & 4 != 0

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def set_vivified(self, ref: ClauseRef, tried: Flag) -> Void:
        self.words.at[ref - 3] = self.words.at[ref - 3] & ~4 | tried << 2

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def is_marked(self, ref: ClauseRef) -> Flag:
        """No clause is marked between techniques."""
        return self.words.at[ref - 3] & 8 != 0

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def set_marked(self, ref: ClauseRef, marked: Flag) -> Void:
        self.words.at[ref - 3] = self.words.at[ref - 3] & ~8 | marked << 3

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def is_garbage(self, ref: ClauseRef) -> Flag:
        return self.words.at[ref - 3] & 2 != 0

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def set_garbage(self, ref: ClauseRef) -> Void:
        self.words.at[ref - 3] = self.words.at[ref - 3] | 2
        if self.first_garbage == 0 or ref < self.first_garbage:
            self.first_garbage = ref

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def use(self, ref: ClauseRef) -> Int:
        """`JUST_USED` when the clause takes part in a conflict; one less at each reduction."""
        return self.words.at[ref - 3] >> 5 & 31

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def set_use(self, ref: ClauseRef, use: Int) -> Void:
        self.words.at[ref - 3] = self.words.at[ref - 3] & ~(31 << 5) | use << 5

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def glue(self, ref: ClauseRef) -> Int:
        """How many decision levels the clause spans, not counting the highest."""
        return self.words.at[ref - 3] >> 10

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def lower_glue(self, ref: ClauseRef, glue: Int) -> Void:
        self.words.at[ref - 3] = self.words.at[ref - 3] & 1023 | min(glue, self.glue(ref)) << 10
