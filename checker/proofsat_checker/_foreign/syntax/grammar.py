"""Builds steps from the tokens of a proof, which are the same in text and in binary."""

import cython
from cython import cclass, cfunc, exceptval, final, inline, nogil

from proofsat_checker._errors import ProofError

if not cython.compiled:
    from ..._base.arrays import Longs
    from ..._base.kinds import Flag, Long, Void


@final
@cclass
class Grammar:
    """Collects records in the form that `HintChecker.check_steps` takes.

    DRAT records have the ids 1 and -1. An LRAT deletion gives one record for each id. Each record
    has an origin of two words: the number of its step, and the line or byte where that starts.
    """

    hinted: Flag
    words: Longs
    origins: Longs
    whole: Long  # the words before this are whole records
    step: Long  # the number of the step in hand, or else of the last one
    place: Long
    in_step: Flag
    wants_id: Flag
    in_hints: Flag
    in_deleted_ids: Flag
    empty_id: Long  # the id of the empty clause, which ends the proof; 0 before that

    def __init__(self, hinted: bool) -> None:
        self.hinted = hinted
        self.words = Longs()
        self.origins = Longs()
        self.whole = self.step = self.place = self.empty_id = 0
        self.in_step = self.wants_id = self.in_hints = self.in_deleted_ids = False

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def refuse(self, why: str, detail: Long) -> Void:
        """Raise ProofError, with `detail` in place of the braces in `why`."""
        with cython.gil:
            raise ProofError(why.format(detail))

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def begin(self, place: Long) -> Void:
        """Start a step, as an addition, unless one is in hand."""
        if not self.in_step:
            self.in_step = True
            self.step += 1
            self.place = place
            self.wants_id = self.hinted
            self.words.push(1)
            self.words.push(0)
            self.words.push(0)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def deletion(self) -> Void:
        """Turn the step in hand into a deletion."""
        fresh: Flag = self.words.size == self.whole + 3 and not self.in_hints
        if not fresh or self.words.at[self.whole] < 0:
            self.refuse("a 'd' stands inside a step", 0)
        if self.hinted:
            self.words.size = self.whole
            self.wants_id = False
            self.in_deleted_ids = True
        else:
            self.words.at[self.whole] = -1

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def number(self, number: Long) -> Void:
        if self.wants_id:
            if number < 0:
                self.refuse("{} is not a clause id", number)
            if not self.in_deleted_ids:
                self.words.at[self.whole] = number
            self.wants_id = False
        elif number == 0:
            self.zero()
        elif self.in_deleted_ids:
            self.deleted_id(number)
        elif self.in_hints or -0x7FFFFFFF <= number <= 0x7FFFFFFF:
            self.words.push(number)
        else:
            self.refuse("the literal {} is out of range", number)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def zero(self) -> Void:
        words = self.words.at
        start = self.whole
        count = self.words.size - start - 3
        if self.in_deleted_ids:
            self.in_step = self.in_deleted_ids = False
        elif self.hinted and not self.in_hints:
            if words[start] == 0:
                self.refuse("0 is not a clause id", 0)
            words[start + 1] = count
            self.in_hints = True
        else:
            words[start + 1 + self.in_hints] = count - words[start + 1]
            if words[start] > 0 and words[start + 1] == 0:
                self.empty_id = words[start]
            self.finish_record()
            self.in_step = self.in_hints = False

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def deleted_id(self, number: Long) -> Void:
        if number < 0:
            self.refuse("{} is not a clause id", number)
        self.words.push(-number)
        self.words.push(0)
        self.words.push(0)
        self.finish_record()

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def finish_record(self) -> Void:
        self.whole = self.words.size
        self.origins.push(self.step)
        self.origins.push(self.place)

    @cfunc
    def take(self) -> tuple[bytes, bytes]:
        """Hand over the whole records and their origins."""
        partial = self.words.size - self.whole
        self.words.size = self.whole
        batch = self.words.packed(), self.origins.packed()
        for i in range(partial if self.whole else 0):
            self.words.at[i] = self.words.at[self.whole + i]
        self.words.size = partial
        self.whole = self.origins.size = 0
        return batch
