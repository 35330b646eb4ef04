"""Formats packed literals as DIMACS text."""

import cython
from cython import nogil

if not cython.compiled:
    from .._base.arrays import Bytes
    from .._base.kinds import Int
    from .._base.text import put_decimal
    from .packed import count_literals, view


def render(packed: bytes) -> bytes:
    """Each literal with a space after it, and each zero with a line end."""
    size = count_literals(packed)
    literals = view(packed)
    text = Bytes()
    with nogil:
        for i in range(size):
            text.reserve(text.size + 21)
            after: Int = ord(" ") if literals[i] else ord("\n")
            text.size = put_decimal(text.at, text.size, literals[i], after)
    return text.packed()
