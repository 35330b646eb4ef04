"""Unit propagation over a step's hints and no other clause, from the literals that it falsifies."""

import cython
from cython import cclass, cfunc, declare, exceptval, final, inline, nogil

if not cython.compiled:
    from .._base.arrays import Bytes, Ints
    from .._base.kinds import Flag, Int, Long, LongPtr, Void, prefetch
    from .kinds import Lit, Ref
    from .step import Step, is_negated_id
    from .store import ClauseStore

ITSELF = declare(Ref, 1)  # the lemma as its own candidate; no stored clause starts here


@final
@cclass
class Deduction:
    step: Step
    store: ClauseStore
    possible: Bytes  # by literal: 0 if it is false, else -1; all -1 between steps
    falsified: Ints  # the false literals, in order
    hints: Ints  # as clauses, negated for RAT candidates

    def __init__(self, step: Step, store: ClauseStore) -> None:
        self.step = step
        self.store = store
        self.possible = Bytes()
        self.falsified = Ints()
        self.hints = Ints()

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def find_hints(self, words: LongPtr, start: Long, count: Long, has_witness: Flag) -> Void:
        """Look up all hints before using any, so that their cache misses overlap."""
        self.hints.reserve(count)
        self.hints.size = count
        hints = self.hints.at
        arena = self.store.arena.at
        for i in range(count):
            hint = words[start + i]
            ref: Ref = 0
            if hint > 0:
                ref = self.store.index.get(hint)
                prefetch(cython.address(arena[ref]))
            elif is_negated_id(hint):
                ref = -self.store.index.get(-hint)
            if ref == 0:
                if hint != -self.step.clause_id or not has_witness:
                    self.step.refuse("hint {} is not a live clause", hint)
                ref = -ITSELF
            hints[i] = ref

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def is_true(self, lit: Lit) -> Flag:
        return self.possible.at[lit ^ 1] == 0

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def falsify(self, lit: Lit) -> Void:
        if self.possible.at[lit]:
            self.possible.at[lit] = 0
            self.falsified.push(lit)

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def backtrack(self, size: Long) -> Void:
        possible = self.possible.at
        falsified = self.falsified.at
        for i in range(size, self.falsified.size):
            possible[falsified[i]] = -1
        self.falsified.size = size

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def reaches_conflict(self, start: Long) -> Flag:
        """Follow the hints from `start` to the next RAT candidate; true if one is false.

        A hint with one literal that is not false makes that literal true. No literal is ever
        both, and the inner loop has no branch but its own.
        """
        arena = self.store.arena.at
        possible = self.possible.at
        hints = self.hints.at
        for h in range(start, self.hints.size):
            ref: Ref = hints[h]
            if ref < 0:
                break
            left: Int = 0
            unit: Lit = 0
            for i in range(ref, ref + self.store.size(ref)):
                lit: Lit = arena[i]
                left -= possible[lit]
                unit |= lit & possible[lit]
            if left == 0:
                return True
            if left > 1:
                self.step.refuse("hint {} is neither unit nor false", self.store.id_of(ref))
            self.falsify(unit ^ 1)
        return False

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def falsify_rest(self, ref: Ref, kept: Lit) -> Flag:
        """Falsify all of a clause but `kept`; true if that is a conflict by itself."""
        for i in range(ref, ref + self.store.size(ref)):
            lit = self.store.arena.at[i]
            if lit != kept:
                if self.is_true(lit):
                    return True
                self.falsify(lit)
        return False
