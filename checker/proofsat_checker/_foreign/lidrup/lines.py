"""Splits a LIDRUP proof into its lines, from chunks that may end anywhere.

The binary form has the same letters and no line ends: a line is over with its last part.
"""

import cython
from cython import cclass, cfunc, exceptval, final, inline, nogil

from proofsat_checker._errors import ProofError

if not cython.compiled:
    from ..._base.arrays import Bytes, Ints, Longs
    from ..._base.kinds import Flag, Int, Long, Text, Void
    from ..._base.text import is_space
    from ..._inference.literals import is_literal
    from ..._inference.step import is_id


@final
@cclass
class LineReader:
    """Holds one line at a time. A line that it calls whole has all its parts, each in range."""

    binary: Flag
    chunk: bytes
    text: Text  # the contents of `chunk`
    size: Long
    cursor: Long
    after_cr: Flag
    line_number: Long  # in binary, the offset of the line's letter
    earlier: Long  # bytes before this chunk
    step_count: Long

    # The line in hand.
    letter: Int  # its first, or 0 before that
    is_whole: Flag
    clause_id: Long
    literals: Ints
    ids: Longs  # its hints, or the clauses that it deletes, sets aside or brings back
    words: Bytes  # the rest of an `s` or `p` line
    wants_id: Flag
    wants_literals: Flag
    wants_ids: Flag

    # The number in hand.
    value: Long
    width: Int  # in binary, its bits so far
    has_digits: Flag
    negative: Flag

    def __init__(self, binary: bool) -> None:
        self.binary = binary
        self.earlier = self.width = 0
        self.chunk = b""
        self.text = self.chunk
        self.size = self.cursor = self.step_count = self.clause_id = self.value = 0
        self.line_number = 1
        self.letter = 0
        self.literals = Ints()
        self.ids = Longs()
        self.words = Bytes()
        self.after_cr = self.is_whole = self.has_digits = self.negative = False
        self.wants_id = self.wants_literals = self.wants_ids = False

    def feed(self, chunk: bytes) -> None:
        """Give the next chunk, once the last is used up. A text proof must end with a line end."""
        self.earlier += self.size
        self.chunk = chunk
        self.text = self.chunk
        self.size = len(chunk)
        self.cursor = 0

    def require_end(self) -> None:
        if self.letter != 0:
            self.refuse("the proof ends inside this step, so it may be cut short", 0)

    def place(self) -> tuple[int, int]:
        """The step and the line in hand, from 1. Comments and the header are not steps."""
        return self.step_count, self.line_number

    def kind(self) -> str:
        return chr(self.letter)

    def packed_literals(self) -> bytes:
        return self.literals.packed()

    def rest(self) -> bytes:
        return self.words.packed()

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def refuse(self, why: str, detail: Long) -> Void:
        """Raise ProofError, with `detail` in place of the braces in `why`."""
        with cython.gil:
            raise ProofError(why.format(detail))

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def next_line(self) -> Flag:
        """Read on to the end of a line that says something; false if the chunk ends first."""
        if self.is_whole:
            self.start_line()
        while self.cursor < self.size and not self.is_whole:
            byte: Int = self.text[self.cursor]
            self.cursor += 1
            if self.binary:
                self.take_binary(byte)
            elif byte == ord("\r") or (byte == ord("\n") and not self.after_cr):
                self.end_line()
            elif self.letter == 0:
                self.take_letter(byte)
            elif self.letter == ord("s") or self.letter == ord("p"):
                self.take_text(byte)
            elif self.letter != ord("c"):
                self.take_symbol(byte)
            self.after_cr = byte == ord("\r")
        return self.is_whole

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def take_binary(self, byte: Int) -> Void:
        if self.letter == 0:
            self.line_number = self.earlier + self.cursor - 1
            self.take_letter(byte)
            if not (self.wants_literals or self.wants_ids or byte == ord("s")):
                self.refuse("no binary LIDRUP step starts with the byte {:#04x}", byte)
        elif self.letter == ord("s"):
            self.take_text(byte)
            self.is_whole = byte == ord("E") or (byte == ord("N") and self.words.size > 5)
        else:
            self.take_bits(byte)
            self.is_whole = not (self.wants_literals or self.wants_ids)

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def take_bits(self, byte: Long) -> Void:
        if self.width > 56:
            self.refuse("a number is too large", 0)
        self.value |= (byte & 127) << self.width
        self.width += 7
        if byte < 128:
            self.negative = self.value & 1 != 0
            self.value >>= 1
            self.width = 0
            self.has_digits = True
            self.finish_number()

    @cfunc
    @nogil
    @exceptval(check=False)
    def start_line(self) -> Void:
        self.line_number += 1
        self.letter = 0
        self.is_whole = False
        self.literals.size = self.ids.size = self.words.size = 0

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def end_line(self) -> Void:
        self.finish_number()
        if self.wants_literals or self.wants_ids:
            self.refuse("the line lacks its final 0, so the proof may be cut short", 0)
        if self.letter == 0 or self.letter == ord("c"):
            self.start_line()
        else:
            self.is_whole = True

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def take_letter(self, byte: Int) -> Void:
        if not is_space(byte):
            self.letter = byte
            self.step_count += byte != ord("c") and byte != ord("p")
            if byte == ord("i") or byte == ord("l"):
                self.wants_id = self.wants_literals = True
                self.wants_ids = byte == ord("l")
            elif byte == ord("q") or byte == ord("m") or byte == ord("u") or byte == ord("e"):
                self.wants_literals = True
                self.wants_ids = byte == ord("u")
            elif byte == ord("d") or byte == ord("w") or byte == ord("r"):
                self.wants_ids = True
            elif byte != ord("s") and byte != ord("c") and byte != ord("p"):
                self.refuse("a LIDRUP line starts with one of i, q, l, d, w, r, s, m, u and e", 0)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def take_text(self, byte: Int) -> Void:
        if self.words.size >= 256:
            self.refuse("the line is too long for one that starts with '{:c}'", self.letter)
        self.words.push(byte if byte < 128 else ord("?"))

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def take_symbol(self, byte: Int) -> Void:
        if ord("0") <= byte <= ord("9"):
            if self.value >> 59:
                self.refuse("a number is too large", 0)
            self.value = 10 * self.value + (byte - ord("0"))
            self.has_digits = True
        elif is_space(byte):
            self.finish_number()
        elif byte == ord("-") and not (self.has_digits or self.negative):
            self.negative = True
        elif 32 < byte < 127:
            self.refuse("'{:c}' does not belong in a LIDRUP line here", byte)
        else:
            self.refuse("the byte {:#04x} does not belong in a text proof", byte)

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def finish_number(self) -> Void:
        if self.negative and self.value == 0:
            self.refuse("a '-' lacks its number", 0)
        if self.has_digits:
            self.take_number(-self.value if self.negative else self.value)
            self.value = 0
            self.has_digits = self.negative = False

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def take_number(self, number: Long) -> Void:
        if self.wants_id:
            self.clause_id = self.as_id(number)
            self.wants_id = False
        elif not (self.wants_literals or self.wants_ids):
            self.refuse("the line goes on after its final 0", 0)
        elif number == 0:
            self.wants_ids = self.wants_ids and self.wants_literals
            self.wants_literals = False
        elif not self.wants_literals:
            self.ids.push(self.as_id(number))
        elif is_literal(number):
            self.literals.push(number)
        else:
            self.refuse("the literal {} is out of range", number)

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def as_id(self, number: Long) -> Long:
        if not is_id(number):
            self.refuse("{} is not a clause id", number)
        return number
