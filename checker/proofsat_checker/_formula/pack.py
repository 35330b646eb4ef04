"""Packs Python clauses, and refuses whatever only resembles a literal."""

from collections.abc import Hashable, Mapping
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
    if type(lits) is not list and type(lits) is not tuple:
        if not is_collection(lits):
            raise refusal(number, "expected an iterable of literals, not {}", lits)
        if isinstance(lits, Mapping) and is_assignment(lits):
            spelling = "[var if value > 0 else -var for var, value in mapping.items()]"
            raise refusal(number, "the values of {} would be ignored; write " + spelling, lits)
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
        raise refusal(number, "{} is beyond the largest variable, 2147483647", value)
    return literal


@cfunc
def as_integer(item: object, number: Long) -> object:
    is_boolean: Flag = type(item).__name__ in ("bool", "bool_")  # Python's or NumPy's
    if hasattr(item, "__index__") and not is_boolean:
        try:
            return index(item)
        except TypeError:
            pass
    raise refusal(number, "{} is not a literal, which is a non-zero integer", item)


def is_collection(thing: object) -> bool:
    """Whether `thing` has items. Text and bytes do not count: b"1 2" is not 49, 32 and 50."""
    if isinstance(thing, str) or is_bytes(thing) or getattr(thing, "ndim", 1) == 0:
        return False
    return hasattr(thing, "__iter__") or hasattr(thing, "__getitem__")


def is_bytes(thing: object) -> bool:
    is_raw_view = isinstance(thing, memoryview) and thing.format == "B"
    return isinstance(getattr(thing, "obj", None) if is_raw_view else thing, (bytes, bytearray))


def is_assignment(mapping: Mapping[SupportsIndex, object]) -> bool:
    """Whether it seems to make a key false. One from literals to labels stands for its keys."""
    values = {value if isinstance(value, Hashable) else "a label" for value in mapping.values()}
    if values <= {None, 1, 0, -1}:
        return not values <= {None, 1}
    return any(type(value) is int and -value == key for key, value in mapping.items())


def refusal(number: Long, cause: str, culprit: object = None) -> FormulaError:
    """The culprit goes in place of any braces in `cause`."""
    from .diagnose import explain_object

    cause = explain_object(cause, culprit)
    return FormulaError(f"clause {number}: {cause}" if number else cause)
