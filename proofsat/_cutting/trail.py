"""The assignment. Level 1 holds all the assumptions, and each later one a decision."""

import cython
from cython import cclass, cfunc, declare, exceptval, final, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Ints
    from proofsat_checker._base.kinds import Flag, Int, Long, Void

    from .._engine.state.kinds import Lit
    from .._engine.state.literals import negated, sign_of, var_of


NEVER = declare(Int, 0x7FFFFFFF)


@final
@cclass
class Assignment:
    lits: Ints  # the true ones, in order
    seen: Long  # how many of them were propagated
    starts: Ints  # by level from 1: where it starts in `lits`
    false_at: Ints  # by literal: the level at which it became false, or NEVER
    places: Ints  # by variable: in `lits`
    reasons: Ints  # by variable: a row, or 0
    names: Ints  # by variable: the caller's number

    def __init__(self) -> None:
        self.lits, self.starts, self.false_at = Ints(), Ints(), Ints()
        self.places, self.reasons, self.names = Ints(), Ints(), Ints()
        self.seen = 0

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def level(self) -> Int:
        return self.starts.size

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def is_false(self, lit: Lit) -> Flag:
        return self.false_at.at[lit] != NEVER

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def is_true(self, lit: Lit) -> Flag:
        return self.is_false(negated(lit))

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def is_open(self, lit: Lit) -> Flag:
        return self.false_at.at[lit] == self.false_at.at[negated(lit)]

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def exported(self, lit: Lit) -> Int:
        return sign_of(lit) * self.names.at[var_of(lit)]

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def assign(self, lit: Lit, reason: Long) -> Void:
        self.false_at.at[negated(lit)] = self.level()
        self.places.at[var_of(lit)] = self.lits.size
        self.reasons.at[var_of(lit)] = reason
        self.lits.push(lit)
