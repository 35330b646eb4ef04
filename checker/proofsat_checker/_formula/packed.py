"""Looks into packed literals without copying them."""

import cython
from cython import cfunc, exceptval, inline, nogil

if not cython.compiled:
    import typing

    from .._base.kinds import Flag, Int, IntPtr, Long, Text


@cfunc
@inline
@nogil
@exceptval(check=False)
def variable_of(literal: Int) -> Long:
    wide: Long = literal
    return -wide if wide < 0 else wide


@cfunc
@inline
@nogil
@exceptval(check=False)
def fits_literal(variable: Long) -> Flag:
    return variable <= 0x7FFFFFFF


@cfunc
def view(packed: bytes) -> IntPtr:
    """The literals, for as long as the caller holds `packed`."""
    start: Text = packed
    if cython.compiled:
        literals: IntPtr = cython.cast(IntPtr, start)
    else:
        literals = typing.cast(IntPtr, memoryview(start).cast("i"))
    return literals


@cfunc
def count_literals(packed: bytes) -> Long:
    if len(packed) % 4:
        raise ValueError("packed literals take four bytes each")
    return len(packed) // 4


@cfunc
def count_terminated(packed: bytes) -> Long:
    """The number of literals and zeros. A loop that stops at a zero then stays within them."""
    size = count_literals(packed)
    if size and view(packed)[size - 1] != 0:
        raise ValueError("packed clauses must end with a zero")
    return size


def measure(packed: bytes) -> tuple[int, int]:
    """The number of clauses, and the largest variable."""
    size = count_terminated(packed)
    literals = view(packed)
    clauses: Long = 0
    largest: Long = 0
    with nogil:
        for i in range(size):
            clauses += literals[i] == 0
            largest = max(largest, variable_of(literals[i]))
    if not fits_literal(largest):
        raise ValueError("packed clauses hold a variable above 2147483647")
    return clauses, largest


def unpack_clauses(packed: bytes, start: Long, count: Long) -> tuple[list[list[int]], int]:
    """Up to `count` clauses from the literal at `start` on, and where the next clause starts."""
    size = count_terminated(packed)
    literals = view(packed)
    clauses: list[list[int]] = []
    while 0 <= start < size and len(clauses) < count:
        clause = clause_at(literals, start)
        clauses.append(clause)
        start += len(clause) + 1
    return clauses, start


def clause_end(packed: bytes, start: Long) -> int:
    """The index of the first zero from the literal at `start` on."""
    if not 0 <= start < count_terminated(packed):
        raise ValueError("no clause starts there")
    literals = view(packed)
    while literals[start] != 0:
        start += 1
    return start


@cfunc
def clause_at(literals: IntPtr, start: Long) -> list[int]:
    clause = []
    while literals[start] != 0:
        clause.append(literals[start])
        start += 1
    return clause
