"""Writes steps as text DRAT or LRAT."""

import cython
from cython import cclass, cfunc, exceptval, final, nogil

if not cython.compiled:
    from .._base.arrays import Bytes, Longs
    from .._base.kinds import Flag, Long, Void


@final
@cclass
class ProofWriter:
    """Renders batches from the `Elaborator`. Consecutive LRAT deletions share a line."""

    hinted: Flag
    last_id: Long
    deleting: Flag  # an LRAT deletion line is open
    words: Longs
    text: Bytes

    def __init__(self, *, hinted: bool, input_count: int) -> None:
        self.hinted = hinted
        self.last_id = input_count
        self.deleting = False
        self.words = Longs()
        self.text = Bytes()

    def render(self, steps: bytes) -> bytes:
        """Whole lines for these steps."""
        self.words.size = self.text.size = 0
        self.words.extend(steps)
        start: Long = 0
        with cython.nogil:
            while start < self.words.size:
                start = self.put_step(start)
            self.close_deletion()
        return self.text.packed()

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def put_step(self, start: Long) -> Long:
        clause_id = self.words.at[start]
        hints = start + 3 + self.words.at[start + 1]
        end = hints + self.words.at[start + 2]
        if not self.hinted:
            if clause_id < 0:
                self.put_d()
            self.put_numbers(start + 3, hints)
            self.end_line()
        elif clause_id < 0:
            if not self.deleting:
                self.deleting = True
                self.put_number(self.last_id)
                self.put_d()
            self.put_number(-clause_id)
        else:
            self.close_deletion()
            self.last_id = clause_id
            self.put_number(clause_id)
            self.put_numbers(start + 3, hints)
            self.put_number(0)
            self.put_numbers(hints, end)
            self.end_line()
        return end

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def close_deletion(self) -> Void:
        if self.deleting:
            self.deleting = False
            self.end_line()

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def put_d(self) -> Void:
        self.text.push(ord("d"))
        self.text.push(ord(" "))

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def end_line(self) -> Void:
        self.text.push(ord("0"))
        self.text.push(ord("\n"))

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def put_numbers(self, start: Long, end: Long) -> Void:
        for i in range(start, end):
            self.put_number(self.words.at[i])

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def put_number(self, number: Long) -> Void:
        """Write a number and a space."""
        if number < 0:
            self.text.push(ord("-"))
            number = -number
        digits: Long = 1
        bound: Long = 10
        while number >= bound:
            digits += 1
            bound *= 10
        end = self.text.size + digits
        self.text.resize(end + 1, ord(" "))
        for i in range(digits):
            self.text.at[end - 1 - i] = ord("0") + number % 10
            number //= 10
