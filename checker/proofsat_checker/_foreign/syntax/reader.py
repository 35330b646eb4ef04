"""Splits the bytes of a proof into tokens, in chunks that may end anywhere."""

import cython
from cython import cclass, cfunc, exceptval, final, inline, nogil

if not cython.compiled:
    from ..._base.kinds import Flag, Int, Long, Text, Void
    from ..._base.text import is_space
    from .grammar import Grammar


@final
@cclass
class ProofReader:
    """`feed` it chunks and `take` the steps. It reads nothing after the empty clause.

    After a ProofError, `take` still gives the steps before the fault and `fault` says where it is.
    """

    grammar: Grammar
    binary: Flag
    place: Long  # text: the line, from 1; binary: the offset of the byte, from 0
    value: Long  # the number in hand
    width: Int  # text: 1 if it has digits; binary: its bits so far
    negative: Flag
    in_comment: Flag
    after_cr: Flag

    def __init__(self, *, hinted: bool, binary: bool) -> None:
        self.grammar = Grammar(hinted)
        self.binary = binary
        self.place = 0 if binary else 1
        self.value = self.width = 0
        self.negative = self.in_comment = self.after_cr = False

    @property
    def empty_id(self) -> int:
        """The id of the empty clause once it has been read, else 0."""
        return self.grammar.empty_id

    @property
    def fault(self) -> tuple[int, int]:
        """The step, and the line or byte, at which reading stopped."""
        return self.grammar.step + (not self.grammar.in_step), self.place

    def feed(self, chunk: bytes) -> None:
        """Read the next chunk. An empty one marks the end."""
        data = chunk if chunk or self.binary else b" "
        text: Text = data
        size: Long = len(data)
        with cython.nogil:
            if self.binary:
                self.scan_binary(text, size)
            else:
                self.scan_text(text, size)
        if not chunk and self.grammar.in_step:
            self.place = self.grammar.place
            self.grammar.refuse("the proof ends inside this step, so it may be cut short", 0)

    def take(self) -> tuple[bytes, bytes]:
        """The whole steps read since the last call, and their origins. See `Grammar`."""
        return self.grammar.take()

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def scan_binary(self, text: Text, size: Long) -> Void:
        start = self.place
        value: Long = self.value
        width: Int = self.width
        for i in range(size):
            byte: Long = text[i]
            self.place = start + i
            if not self.grammar.in_step:
                if self.grammar.empty_id:
                    break
                self.begin_binary_step(byte)
            elif width > 56:
                self.grammar.refuse("a number is too large", 0)
            elif byte >= 128:
                value |= (byte & 127) << width
                width += 7
            else:
                value |= byte << width
                if value == 1:
                    self.grammar.refuse("-0 is not a literal or an id", 0)
                self.grammar.number(-(value >> 1) if value & 1 else value >> 1)
                value = width = 0
        self.place = start + size
        self.value = value
        self.width = width

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def begin_binary_step(self, byte: Long) -> Void:
        """dsr-trim writes 1 and 2 for the letters in DSR, and 3 and 4 in LSR."""
        adds: Flag = byte == ord("a") or byte == 1 + 2 * self.grammar.hinted
        if not adds and byte != ord("d") and byte != 2 + 2 * self.grammar.hinted:
            self.grammar.refuse("a step starts with the byte {:#04x}, not 'a' or 'd'", byte)
        self.grammar.begin(self.place)
        if not adds:
            self.grammar.deletion()
            self.grammar.wants_id = byte == 4  # a placeholder, as in text

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def scan_text(self, text: Text, size: Long) -> Void:
        i: Long = 0
        while i < size and not self.grammar.empty_id:
            byte: Int = text[i]
            if ord("0") <= byte <= ord("9") and not self.in_comment:
                i = self.scan_digits(text, i, size)
            else:
                self.scan_symbol(byte)
                i += 1
            self.after_cr = byte == ord("\r")

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def scan_digits(self, text: Text, i: Long, size: Long) -> Long:
        value: Long = self.value
        while i < size and ord("0") <= text[i] <= ord("9"):
            if value >> 59:
                self.grammar.refuse("a number is too large", 0)
            value = 10 * value + (text[i] - ord("0"))
            i += 1
        self.value = value
        self.width = 1
        return i

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def scan_symbol(self, byte: Int) -> Void:
        if is_space(byte):
            self.finish_number()
            if byte == ord("\r") or (byte == ord("\n") and not self.after_cr):
                self.place += 1
                self.in_comment = False
        elif self.in_comment:
            pass
        elif self.width or self.negative:
            self.refuse_symbol(byte)
        elif byte == ord("-"):
            self.negative = True
        elif byte == ord("c"):
            self.in_comment = True
        elif byte == ord("d"):
            self.grammar.begin(self.place)
            if self.grammar.wants_id:
                self.grammar.refuse("an LRAT deletion starts with an id, not with 'd'", 0)
            self.grammar.deletion()
        else:
            self.refuse_symbol(byte)

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def finish_number(self) -> Void:
        if self.negative and self.value == 0:
            self.grammar.refuse("a '-' lacks its number", 0)
        if self.width:
            self.grammar.begin(self.place)
            self.grammar.number(-self.value if self.negative else self.value)
            self.value = self.width = 0
            self.negative = False

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def refuse_symbol(self, byte: Int) -> Void:
        if 32 < byte < 127:
            self.grammar.refuse("'{:c}' does not belong in a text proof here", byte)
        self.grammar.refuse("the byte {:#04x} does not belong in a text proof", byte)
