"""Weights as callers give them: by name, in order, or in PySAT's `WCNF`."""

from array import array
from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from typing import Protocol, TypeGuard

from proofsat_checker._interface import Constraints, Document, FormulaError, as_formula, from_packed

from .._arguments.options import whole_number
from .._errors import OptionError


class Wcnf(Protocol):
    @property
    def hard(self) -> Sequence[Sequence[int]]: ...
    @property
    def soft(self) -> Sequence[Sequence[int]]: ...
    @property
    def wght(self) -> Sequence[int]: ...


def is_wcnf(source: object) -> TypeGuard[Wcnf]:
    return all(hasattr(source, name) for name in ("hard", "soft", "wght"))


def wcnf_document(wcnf: Wcnf) -> Document:
    if getattr(wcnf, "atms", None):
        raise FormulaError("cardinality constraints (`atms`) are not supported; encode them")
    hard, soft = as_formula(wcnf.hard), as_formula(wcnf.soft)
    document = Document(from_packed(hard._literals + soft._literals))
    document.groups = array("i", [*[0] * len(hard), *range(1, len(soft) + 1)])
    document.weights = [1, *_in_order(range(len(soft)), wcnf.wght)]
    return document


def set_weights(constraints: Constraints, weights: object) -> None:
    """A constraint that a mapping leaves out keeps its weight."""
    if hasattr(weights, "keys") and not isinstance(weights, Mapping):  # such as pandas' Series
        raise OptionError("these weights have labels and an order; pass dict(...) or list(...)")
    if isinstance(weights, Mapping):
        groups = {key: group for group, key in enumerate(constraints.keys) if group}
        for key, weight in weights.items():
            if key not in groups:
                raise OptionError(f"there is a weight for {key!r}, but no such constraint")
            constraints.weights[groups[key]] = _checked(key, weight)
    elif isinstance(weights, Iterable) and not isinstance(weights, str | bytes | bytearray | Set):
        constraints.weights[1:] = _in_order(constraints.keys[1:], list(weights))
    else:
        raise OptionError(f"weights takes a mapping or a list of whole numbers, not {weights!r}")


def _in_order(keys: Sequence[Hashable], weights: Sequence[int]) -> list[int]:
    if len(keys) != len(weights):
        raise OptionError(f"each constraint needs one weight: {len(keys)}, not {len(weights)}")
    return list(map(_checked, keys, weights))


def _checked(key: Hashable, weight: int) -> int:
    return whole_number(f"the weight of constraint {key!r}", weight)
