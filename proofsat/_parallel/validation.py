"""The form that a part must have, whether it comes from a worker or from a checkpoint.

Whether it is true is for the checker to say. This only keeps nonsense from reaching `RunState`.
"""

from collections.abc import Iterable

from proofsat_checker._interface import Sealed, Status, unpacked

from .cover import Node
from .messages import Part, Vouched

_MAX_VAR = 2**31 - 1


def require_parts(parts: object) -> list[Part]:
    if not (isinstance(parts, list) and parts):
        raise ValueError("it is no list of parts")
    return list(map(require_part, parts))


def require_part(part: object) -> Part:
    """Raises `ValueError`, which names the first field that is out of shape."""
    if not isinstance(part, Part):
        raise ValueError(f"it is of type {type(part).__name__}")
    _require(
        session=isinstance(part.session, str),
        number=is_count(part.number),
        status=isinstance(part.status, Status),
        steps=_is_words(part.steps, 8),
        literals=_is_words(part.literals, 4) and _are_literals(unpacked(part.literals)),
        clause_id=is_count(part.clause_id),
        split=is_count(part.split, _MAX_VAR),
        counts=isinstance(part.counts, dict)
        and all(isinstance(name, str) and is_count(count) for name, count in part.counts.items()),
        lemmas=_is_words(part.lemmas, 8),
        expired=is_count(part.expired),
        cube=_is_cube(part.cube),
        vouched=part.vouched is None or _is_vouched(part.vouched),
    )
    return part


def require_node(node: Node, query_count: int) -> Node:
    _require(query=is_count(node.query, query_count - 1), cube=_is_cube(node.cube))
    return node


def is_count(value: object, most: int = 2**63 - 1) -> bool:
    return type(value) is int and 0 <= value <= most


def _is_cube(cube: object) -> bool:
    return (
        isinstance(cube, tuple)
        and all(type(lit) is int for lit in cube)
        and _are_literals(cube)
        and len(set(map(abs, cube))) == len(cube)
    )


def _is_vouched(vouched: object) -> bool:
    return (
        isinstance(vouched, Vouched)
        and _is_words(vouched.glues, 4)
        and all(
            isinstance(sealed, Sealed) and all(_is_words(field, 4) for field in sealed)
            for sealed in (vouched.lemmas, vouched.refutation)
        )
    )


def _is_words(value: object, size: int) -> bool:
    return isinstance(value, bytes) and len(value) % size == 0


def _are_literals(numbers: Iterable[int]) -> bool:
    return all(0 < abs(lit) <= _MAX_VAR for lit in numbers)


def _require(**is_sound: bool) -> None:
    for field, holds in is_sound.items():
        if not holds:
            raise ValueError(f"its field {field!r} has an impossible value")
