"""Packs clauses from an array of machine integers, without making a Python integer of any."""

import sys

import cython
from cython import cclass, cfunc, exceptval, final, inline, nogil

from .._errors import FormulaError

if not cython.compiled:
    from .._base.arrays import Ints
    from .._base.kinds import Flag, Long, Text
    from .pack import as_literal, refusal
    from .packed import fits_literal


def pack_buffer(buffer: memoryview) -> bytes:
    """Flat clauses that each end with 0, or rows of literals."""
    if buffer.ndim > 2:
        raise FormulaError(f"an array of clauses has one or two dimensions, not {buffer.ndim}")
    if buffer.nbytes == 0:
        return bytes(4 * len(buffer)) if buffer.ndim == 2 else b""
    items = Items(buffer)
    row_size: Long = items.count // len(buffer) if buffer.ndim == 2 else 0
    packed = Ints()
    with nogil:
        taken = items.push_onto(packed, row_size)
    if taken < items.count:
        as_literal(items.exactly(taken), count_zeros(packed) + 1)  # raises, in the usual words
    if packed.at[packed.size - 1] != 0:
        raise refusal(count_zeros(packed) + 1, "it lacks the 0 that ends a clause of a flat array")
    return packed.packed()


@cfunc
def count_zeros(packed: Ints) -> Long:
    zeros: Long = 0
    for i in range(packed.size):
        zeros += packed.at[i] == 0
    return zeros


@final
@cclass
class Items:
    """The integers of a buffer, row by row, whatever their strides, width and byte order."""

    data: bytes
    text: Text  # the contents of `data`
    count: Long
    width: Long
    is_signed: Flag
    is_big_endian: Flag

    def __init__(self, buffer: memoryview) -> None:
        code = buffer.format.lstrip("@=<>!")
        if len(code) != 1 or code not in "bhilqnBHILQN" or buffer.itemsize > 8:
            kind = "floats" if code in ("e", "f", "d", "g") else f"items of format {code!r}"
            raise FormulaError(f"literals are integers, not {'bools' if code == '?' else kind}")
        order = buffer.format[0]
        self.data = buffer.tobytes()
        self.text = self.data
        self.width = buffer.itemsize
        self.count = len(self.data) // self.width
        self.is_signed = code.islower()
        self.is_big_endian = order in ">!" or (order != "<" and sys.byteorder == "big")

    @cfunc
    def exactly(self, position: Long) -> object:
        item = self.data[position * self.width : (position + 1) * self.width]
        return int.from_bytes(
            item, "big" if self.is_big_endian else "little", signed=self.is_signed
        )

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def clamped(self, position: Long) -> Long:
        """An item, or some number that is no literal if the item is none."""
        step: Long = 1 if self.is_big_endian else -1
        at: Long = position * self.width + (0 if self.is_big_endian else self.width - 1)
        value: Long = self.text[at]
        if self.is_signed and value >= 128:
            value -= 256
        for _ in range(1, self.width):
            at += step
            if fits_literal(abs(value)):
                value = 256 * value + self.text[at]
        return value

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def push_onto(self, packed: Ints, row_size: Long) -> Long:
        """Push items, and a 0 after each row, up to one that is refused. Return how many."""
        packed.reserve(self.count + (self.count // row_size if row_size else 0))
        column: Long = 0
        for position in range(self.count):
            value = self.clamped(position)
            if not fits_literal(abs(value)) or (row_size != 0 and value == 0):
                return position
            packed.push(value)
            column += 1
            if column == row_size:
                packed.push(0)
                column = 0
        return self.count
