"""Splits text or binary FRAT into letters and numbers, in chunks that may end anywhere."""

import cython
from cython import cclass, cfunc, exceptval, final, inline, nogil

if not cython.compiled:
    from ..._base.kinds import Flag, Int, Long, Text, Void
    from ..._base.text import is_space
    from .segments import Segments


@final
@cclass
class FratReader:
    """Is used as a `ProofReader` of DRAT is, once `index_more` has returned false."""

    segments: Segments
    is_binary: Flag
    position: Long  # the line from 1, or in binary the offset of the byte
    previous: Int  # byte
    in_comment: Flag
    sign: Int  # of the text number in hand, or 0 before it starts
    magnitude: Long
    bits: Int  # of the binary number in hand

    def __init__(self, formula: bytes, *, binary: bool) -> None:
        self.segments = Segments(formula)
        self.is_binary = binary
        self.position = not binary
        self.previous = self.sign = self.magnitude = self.bits = 0
        self.in_comment = False

    def index_more(self) -> bool:
        return self.segments.inputs.index_more()

    @property
    def empty_id(self) -> int:
        return int(self.segments.is_refuted)

    @property
    def fault(self) -> tuple[int, int]:
        place = self.segments.place if self.segments.letter else self.position
        return self.segments.step_count + 1, place

    def feed(self, chunk: bytes) -> None:
        ending = b"" if self.is_binary else b" "
        data = chunk or ending
        text: Text = data
        count: Long = len(data)
        i: Long = 0
        with cython.nogil:
            while i < count and not self.segments.is_refuted:
                if self.is_binary:
                    self.take_byte(text[i])
                else:
                    self.take_character(text[i])
                i += 1
        if not chunk and self.segments.letter:
            self.segments.refuse("the proof ends inside this step, so it may be cut short", 0)

    def take(self) -> tuple[bytes, bytes]:
        batch = self.segments.words.packed(), self.segments.origins.packed()
        self.segments.words.size = self.segments.origins.size = 0
        return batch

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def take_byte(self, byte: Int) -> Void:
        """Only literals and hints are doubled, but of the rest it matters only which are 0."""
        if self.in_comment or (self.segments.letter == 0 and byte == ord("c")):
            self.in_comment = byte != 0
        elif self.segments.letter == 0:
            self.segments.begin(byte, self.position)
        else:
            if self.bits > 56:
                self.segments.refuse("a number is too large", 0)
            group: Long = byte & 127
            self.magnitude |= group << self.bits
            self.bits += 7
            if byte < 128:
                half: Long = self.magnitude >> 1 if self.segments.has_clause else self.magnitude
                self.segments.number(-half if self.magnitude & 1 else half)
                self.magnitude = self.bits = 0
        self.position += 1

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def take_character(self, byte: Int) -> Void:
        if is_space(byte):
            self.take_space(byte)
        elif self.in_comment:
            pass
        elif ord("0") <= byte <= ord("9"):
            if self.magnitude >> 59:
                self.segments.refuse("a number is too large", 0)
            self.magnitude = 10 * self.magnitude + (byte - ord("0"))
            self.sign = self.sign or 1
        elif self.sign:
            self.segments.refuse("the byte {:#04x} does not belong in a number", byte)
        elif byte == ord("-"):
            self.sign = -1
        elif byte == ord("c"):
            self.in_comment = True
        else:
            self.segments.begin(byte, self.position)
        self.previous = byte

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def take_space(self, byte: Int) -> Void:
        if self.sign < 0 and self.magnitude == 0:
            self.segments.refuse("a '-' lacks its number", 0)
        if self.sign:
            self.segments.number(self.sign * self.magnitude)
            self.sign = self.magnitude = 0
        if byte == ord("\r") or (byte == ord("\n") and self.previous != ord("\r")):
            self.position += 1
            self.in_comment = False
