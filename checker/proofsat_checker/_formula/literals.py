"""Literals as they cross to the engine and the checker: bytes of 32-bit integers.

In a run of clauses, each ends in 0.
"""

from array import array
from collections.abc import Iterable, Sequence

from ._unit import measure

END_OF_CLAUSE = bytes(4)


def packed(literals: Iterable[int]) -> bytes:
    return array("i", literals).tobytes()


def unpacked(literals: bytes | bytearray) -> "array[int]":
    return array("i", literals)


def units(literals: Iterable[int]) -> bytes:
    """Each literal as a clause."""
    return packed(word for lit in literals for word in (lit, 0))


def largest_var(literals: bytes) -> int:
    return measure(literals + END_OF_CLAUSE)[1]


def with_literal(clauses: bytes, added: int) -> bytes:
    """Each clause with one more literal at its end."""
    return packed(word for lit in unpacked(clauses) for word in ((lit,) if lit else (added, 0)))


def shown_clause(clause: Sequence[int]) -> str:
    """For a message."""
    return f"({' '.join(map(str, clause[:20]))}{' ...' * (len(clause) > 20)})"
