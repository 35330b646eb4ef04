"""Expressions over a problem's variables. Equal ones are one object, so they form a graph."""

from collections.abc import Container, Hashable, Iterable, Iterator
from itertools import count
from operator import index
from typing import TYPE_CHECKING, NoReturn, SupportsIndex, TypeAlias

from .._errors import FormulaError

Table: TypeAlias = "dict[Hashable, Expression]"  # a problem's expressions, by what they say

_WITHOUT_VARIABLES: Table = {}
_SERIALS = count()


class ExpressionError(FormulaError, TypeError):
    """Something else stands where an expression or a whole number belongs, or the reverse."""


class Expression:
    """Made by `Problem.var`, by `~`, `&`, `|` and `^`, and by the functions of `proofsat.logic`."""

    __slots__ = ("_args", "_name", "_number", "_op", "_serial", "_table", "_weights")

    def __init__(
        self,
        table: Table,
        op: str,
        args: "tuple[Expression, ...]" = (),
        number: int = 0,
        weights: tuple[int, ...] | None = None,
        name: Hashable = None,
    ) -> None:
        self._table = table
        self._op = op  # "var", or the operator or function that made it
        self._args = args
        self._number = number  # of a variable in the translation; or the bound of a count
        self._weights = weights
        self._name = name
        self._serial = next(_SERIALS)  # above those of its parts

    def __invert__(self) -> "Expression":
        return combine("~", [self])

    def __and__(self, other: "Expression") -> "Expression":
        return combine("&", [self, other])

    def __or__(self, other: "Expression") -> "Expression":
        return combine("|", [self, other])

    def __xor__(self, other: "Expression") -> "Expression":
        return combine("^", [self, other])

    def implies(self, other: "Expression") -> "Expression":
        return combine("implies", [self, other])

    def iff(self, other: "Expression") -> "Expression":
        return combine("iff", [self, other])

    def __bool__(self) -> NoReturn:
        raise ExpressionError(
            "an expression is neither true nor false: write a & b, a | b and ~a for and, or and "
            "not, and read a value as answer[expression]"
        )

    def _refuse(self, *_: object) -> NoReturn:
        raise ExpressionError(
            "expressions have no arithmetic or order: write at_most(k, items) or "
            "at_least(k, items) for a sum, with weights= if need be, and a.implies(b) for a >> b"
        )

    if not TYPE_CHECKING:  # so that a type checker refuses them too
        __add__ = __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = __neg__ = _refuse
        __lt__ = __le__ = __gt__ = __ge__ = _refuse
        __lshift__ = __rlshift__ = __rshift__ = __rrshift__ = _refuse

    def __repr__(self) -> str:
        from .printing import written

        return written(self)


def all_of(items: Iterable[Expression]) -> Expression:
    """Every item is true, as it is if there are none."""
    return combine("all_of", items)


def any_of(items: Iterable[Expression]) -> Expression:
    """Some item is true."""
    return combine("any_of", items)


def at_least(
    k: SupportsIndex, items: Iterable[Expression], weights: Iterable[SupportsIndex] | None = None
) -> Expression:
    """The true items number, or weigh, `k` or more. An item counts as often as it is given."""
    return _count("at_least", k, items, weights)


def at_most(
    k: SupportsIndex, items: Iterable[Expression], weights: Iterable[SupportsIndex] | None = None
) -> Expression:
    """The true items number, or weigh, `k` or less."""
    return _count("at_most", k, items, weights)


def exactly(
    k: SupportsIndex, items: Iterable[Expression], weights: Iterable[SupportsIndex] | None = None
) -> Expression:
    """The true items number, or weigh, just `k`."""
    return _count("exactly", k, items, weights)


def combine(
    op: str, items: Iterable[Expression], bound: int = 0, weights: tuple[int, ...] | None = None
) -> Expression:
    if not hasattr(items, "__iter__"):
        raise ExpressionError(f"{op} takes a list of expressions, not {items!r:.60}")
    args, table = tuple(items), _WITHOUT_VARIABLES
    for arg in args:
        if type(arg) is Expression and table is _WITHOUT_VARIABLES:
            table = arg._table
        require_expression(arg, table)
    if weights is not None and len(weights) != len(args):
        raise FormulaError(f"{op} has {len(args)} items but {len(weights)} weights")
    key = (op, args, bound, weights)
    if key not in table:
        table[key] = Expression(table, op, args, bound, weights)
    return table[key]


def require_expression(thing: object, table: Table) -> None:
    if type(thing) is not Expression:
        advice = "; write a.iff(b) for a == b, and all_of([]) for true" * isinstance(thing, bool)
        raise ExpressionError(
            f"expected an expression, not the {type(thing).__name__} {thing!r:.60}{advice}"
        )
    if thing._table is not table and thing._table is not _WITHOUT_VARIABLES:
        raise FormulaError(f"{thing!r:.60} has a variable of another problem")


def integer(what: str, number: SupportsIndex) -> int:
    if isinstance(number, bool) or not hasattr(number, "__index__"):
        raise ExpressionError(f"{what} must be an integer, not {number!r:.60}")
    return index(number)


def parts(roots: Iterable[Expression], known: Container[Expression] = ()) -> Iterator[Expression]:
    """The roots and all below them, each after its own parts. It stops at the known ones."""
    found = {root for root in roots if root not in known}
    waiting = list(found)
    while waiting:
        for arg in waiting.pop()._args:
            if arg not in found and arg not in known:
                found.add(arg)
                waiting.append(arg)
    return iter(sorted(found, key=lambda part: part._serial))


def _count(
    op: str, k: SupportsIndex, items: Iterable[Expression], weights: Iterable[SupportsIndex] | None
) -> Expression:
    bound = integer(f"the first argument of {op}", k)
    whole = None if weights is None else tuple(integer("a weight", each) for each in weights)
    return combine(op, items, bound, whole)
