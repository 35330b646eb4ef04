"""Formats packed literals as DIMACS text."""

import cython
from cython import cfunc, nogil

if not cython.compiled:
    from .._base.arrays import Bytes
    from .._base.kinds import Int, Long, Void
    from .packed import count_literals, variable_of, view


def render(packed: bytes) -> bytes:
    """Each literal with a space after it, and each zero with a line end."""
    size = count_literals(packed)
    literals = view(packed)
    text = Bytes()
    with nogil:
        for i in range(size):
            push_decimal(text, literals[i])
            text.push(ord(" ") if literals[i] else ord("\n"))
    return text.packed()


@cfunc
@nogil
def push_decimal(text: Bytes, literal: Int) -> Void:
    if literal < 0:
        text.push(ord("-"))
    rest: Long = variable_of(literal)
    digits: Long = 1
    power: Long = 10
    while power <= rest:
        power *= 10
        digits += 1
    text.reserve(text.size + digits)
    text.size += digits
    for place in range(digits):
        text.at[text.size - 1 - place] = ord("0") + rest % 10
        rest //= 10
