"""Turns the segments of FRAT (Baek, Carneiro and Heule) into DRAT steps.

A segment is a letter and numbers up to a 0. Additions and deletions spell out their clauses, so
without its ids, hints and lists of inputs and survivors a FRAT proof is DRAT, or DPR. That is
checked against the formula itself, so nothing that is dropped here can make a false proof pass.
"""

import cython
from cython import cclass, cfunc, exceptval, final, inline, nogil

from proofsat_checker._errors import CheckError, ProofError
from proofsat_checker._foreign.lookalikes import XOR_STEPS

if not cython.compiled:
    from ..._base.arrays import Ints, Longs
    from ..._base.kinds import Flag, Int, Long, Void
    from ..lidrup.inputs import InputsInAnyOrder


@final
@cclass
class Segments:
    """Collects steps and their origins in the form that `DratChecker.load` takes."""

    inputs: InputsInAnyOrder
    words: Longs
    origins: Longs
    step_count: Long  # of additions and deletions
    is_refuted: Flag  # the empty clause was added, which ends the proof

    # The segment in hand.
    letter: Int  # or 0 between segments
    place: Long
    wants_id: Flag
    has_clause: Flag
    clause: Ints

    def __init__(self, formula: bytes) -> None:
        self.inputs = InputsInAnyOrder(formula)
        self.words = Longs()
        self.origins = Longs()
        self.clause = Ints()
        self.step_count = self.place = self.letter = 0
        self.is_refuted = self.wants_id = self.has_clause = False

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def refuse(self, why: str, detail: Long) -> Void:
        with cython.gil:
            raise ProofError(why.format(detail))

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def begin(self, letter: Int, place: Long) -> Void:
        if letter == ord("x") or letter == ord("i"):
            with cython.gil:
                raise CheckError(XOR_STEPS)
        if self.letter != 0:
            self.refuse("the '{:c}' step lacks its final 0", self.letter)
        is_step: Flag = letter == ord("a") or letter == ord("d")
        self.has_clause = is_step or letter == ord("o") or letter == ord("f")
        if not (self.has_clause or letter == ord("l") or letter == ord("r") or letter == ord("t")):
            self.refuse("no FRAT step starts with the byte {:#04x}", letter)
        self.letter = letter
        self.place = place
        self.wants_id = self.has_clause
        self.clause.size = 0

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def number(self, number: Long) -> Void:
        if self.letter == 0:
            self.refuse("the number {} comes before the letter of its step", number)
        if self.wants_id:
            self.wants_id = False
        elif number == 0:
            self.finish()
        elif self.has_clause:
            if abs(number) >> 31:
                self.refuse("the literal {} is out of range", number)
            self.clause.push(number)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def finish(self) -> Void:
        if self.letter == ord("o"):
            self.clause.push(0)
            if not self.inputs.admit(self.clause):
                self.refuse("this 'o' step names a clause that is not in the formula", 0)
        elif self.letter == ord("a"):
            self.emit(1)
            self.is_refuted = self.clause.size == 0
        elif self.letter == ord("d"):
            self.emit(-1)
        self.letter = 0

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def emit(self, sign: Long) -> Void:
        self.step_count += 1
        self.origins.push(self.step_count)
        self.origins.push(self.place)
        self.words.push(sign)
        self.words.push(self.clause.size)
        self.words.push(0)
        for i in range(self.clause.size):
            self.words.push(self.clause.at[i])
