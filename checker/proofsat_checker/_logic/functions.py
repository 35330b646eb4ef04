"""The functions that make an expression of many others."""

from collections.abc import Iterable, Mapping, Set
from operator import index
from typing import SupportsIndex

from .._errors import FormulaError
from .expression import Condition, Expression, ExpressionError, Sameness, combine

Items = Iterable[Condition]
Weights = Iterable[SupportsIndex] | None


def all_of(items: Items) -> Expression:
    """Every item is true, as it is if there are none."""
    return combine("all_of", weighed("all_of", items, None)[0])


def any_of(items: Items) -> Expression:
    """Some item is true."""
    return combine("any_of", weighed("any_of", items, None)[0])


def at_least(k: SupportsIndex, items: Items, weights: Weights = None) -> Expression:
    """The true items number, or weigh, `k` or more. An item counts as often as it is given."""
    return _count("at_least", k, items, weights)


def at_most(k: SupportsIndex, items: Items, weights: Weights = None) -> Expression:
    """The true items number, or weigh, `k` or less."""
    return _count("at_most", k, items, weights)


def exactly(k: SupportsIndex, items: Items, weights: Weights = None) -> Expression:
    """The true items number, or weigh, just `k`."""
    return _count("exactly", k, items, weights)


def integer(what: str, number: SupportsIndex) -> int:
    if isinstance(number, bool | Sameness) or not hasattr(number, "__index__"):
        raise ExpressionError(f"{what} must be an integer, not {number!r:.60}")
    return index(number)


def weighed(
    call: str, items: Items, weights: Weights
) -> tuple[tuple[Condition, ...], tuple[int, ...] | None]:
    """Weights go with items by position. Whatever might mean something else is refused."""
    if type(items) is not list and (fault := _misleading(items, weights)):
        raise ExpressionError(f"{call} {fault}")
    args = tuple(items)
    if weights is None:
        return args, None
    if isinstance(weights, Mapping | Set | str | bytes) or not isinstance(weights, Iterable):
        raise ExpressionError(
            f"{call} takes weights as a list in the order of its items, not the "
            f"{type(weights).__name__} {weights!r:.60}; write weights=[w[key] for key in keys]"
        )
    whole = tuple(integer("a weight", each) for each in weights)
    if len(whole) != len(args):
        raise FormulaError(f"{call} has {len(args)} items but {len(whole)} weights")
    return args, whole


def _misleading(items: object, weights: Weights) -> str | None:
    if not isinstance(items, Iterable):
        return f"takes a list of expressions, not {items!r:.60}"
    if isinstance(items, set | frozenset) and weights is not None:
        return "cannot match weights with a set of items, which has no order; give two lists"
    if isinstance(items, Mapping) and any(hasattr(v, "__float__") for v in items.values()):
        return (
            "would ignore the numbers or truth values in this mapping; write list(d) for its "
            "items, with weights=list(d.values()) if those are their weights"
        )
    return None


def _count(op: str, k: SupportsIndex, items: Items, weights: Weights) -> Expression:
    bound = integer(f"the first argument of {op}", k)
    args, whole = weighed(op, items, weights)
    return combine(op, args, bound, whole)
