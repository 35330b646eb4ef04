"""The characters of the text formats."""

import cython
from cython import cfunc, exceptval, inline, nogil

if not cython.compiled:
    from .kinds import BytePtr, Flag, Int, Long


@cfunc
@inline
@nogil
@exceptval(check=False)
def is_space(byte: Int) -> Flag:
    return byte == ord(" ") or ord("\t") <= byte <= ord("\r")


@cfunc
@inline
@nogil
@exceptval(check=False)
def put_decimal(out: BytePtr, end: Long, number: Long, after: Int) -> Long:
    """Write the number and one more byte, 21 bytes at most, at `end`. Returns the new end."""
    if number < 0:
        out[end] = ord("-")
        end += 1
        number = -number
    tenth: Long = number // 10
    power: Long = 1
    while power <= tenth:
        power *= 10
        end += 1
    place: Long = end
    while number >= 10:
        out[place] = ord("0") + number % 10
        number //= 10
        place -= 1
    out[place] = ord("0") + number
    out[end + 1] = after
    return end + 2
