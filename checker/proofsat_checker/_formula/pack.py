"""Packs Python clauses, and refuses whatever only resembles a literal."""

from operator import index

import cython
from cython import cfunc

from .._errors import FormulaError

if not cython.compiled:
    from collections.abc import Iterable
    from typing import SupportsIndex

    from .._base.arrays import Ints
    from .._base.kinds import Flag, Int, Long, Void


def pack_literals(lits: Iterable[SupportsIndex]) -> bytes:
    """The literals, packed, with no zero after them."""
    packed = Ints()
    push_literals(packed, lits, 0)
    return packed.packed()


def pack_clauses(clauses: Iterable[Iterable[SupportsIndex]]) -> bytes:
    """The clauses, packed."""
    packed = Ints()
    number: Long
    for number, clause in enumerate(clauses, 1):
        push_literals(packed, clause, number)
        packed.push(0)
    return packed.packed()


@cfunc
def push_literals(packed: Ints, lits: Iterable[SupportsIndex], number: Long) -> Void:
    """`number` is the 1-based position of the clause, or 0 for literals on their own."""
    if type(lits) is not list and type(lits) is not tuple and not is_collection(lits):
        raise refusal(number, f"expected an iterable of literals, not {describe(lits)}")
    for item in lits:
        packed.push(as_literal(item, number))


@cfunc
def as_literal(item: object, number: Long) -> Int:
    value: object = item if type(item) is int else as_integer(item, number)
    try:
        literal: Long = cython.cast(Long, value)
    except OverflowError:
        literal = 0x80000000
    if literal == 0:
        raise refusal(number, "0 is not a literal; leave out the 0 that ends a DIMACS clause")
    if not -0x7FFFFFFF <= literal <= 0x7FFFFFFF:
        raise refusal(number, f"{describe(value)} is beyond the largest variable, 2147483647")
    return literal


@cfunc
def as_integer(item: object, number: Long) -> object:
    is_boolean: Flag = type(item).__name__ in ("bool", "bool_")  # Python's or NumPy's
    if hasattr(item, "__index__") and not is_boolean:
        try:
            return index(item)
        except TypeError:
            pass
    raise refusal(number, f"{describe(item)} is not a literal, which is a non-zero integer")


def is_collection(thing: object) -> bool:
    """Whether `thing` has items. Text and bytes do not count: b"1 2" is not 49, 32 and 50."""
    if isinstance(thing, (str, bytes, bytearray)) or getattr(thing, "ndim", 1) == 0:
        return False
    return hasattr(thing, "__iter__") or hasattr(thing, "__getitem__")


def describe(thing: object) -> str:
    if isinstance(thing, int) and thing.bit_length() > 128:  # may have too many digits to print
        return f"an integer of {thing.bit_length()} bits"
    text = repr(thing)
    return f"the {type(thing).__name__} {text if len(text) <= 40 else text[:40] + '...'}"


def refusal(number: Long, cause: str) -> FormulaError:
    return FormulaError(f"clause {number}: {cause}" if number else cause)
