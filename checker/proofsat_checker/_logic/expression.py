"""Expressions over a problem's variables. Equal ones are one object, so they form a graph."""

import os
from collections.abc import Container, Hashable, Iterable, Iterator, Sequence
from functools import partial
from itertools import count
from typing import TYPE_CHECKING, NoReturn, Self, TypeAlias, cast
from weakref import ref

from .._errors import FormulaError
from .printing import written

Part: TypeAlias = tuple[str, Sequence[int], int, tuple[int, ...] | None]  # its arguments by place

PICKLE_VERSION = 3  # of all that `proofsat.logic` pickles. Those of version 2 have no number
_SERIALS = count()
_TABLES: "dict[bytes, ref[Table]]" = {}


class ExpressionError(FormulaError, TypeError):
    """Something else stands where an expression or a whole number belongs, or the reverse."""


class Sameness(int):
    """What `==` and `!=` give. It is true or false, but cannot stand for an expression."""

    def __repr__(self) -> str:
        return repr(bool(self))


_SAMENESS = Sameness(False), Sameness(True)
Condition: TypeAlias = "Expression | bool"


class Table:
    """The expressions of a problem and of its copies, in whichever process, by what they say."""

    def __init__(self, key: bytes | None = None) -> None:
        self.key = os.urandom(16) if key is None else key
        self.variables: dict[Hashable, Expression] = {}
        self.others: dict[Hashable, Expression] = {}
        self.is_shared = key is not None  # by several problems
        # A callback in Python, as `WeakValueDictionary` has, could swallow a Ctrl-C.
        _TABLES[self.key] = ref(self, partial(_TABLES.pop, self.key))

    def var(self, name: Hashable) -> "Expression":
        if name not in self.variables:
            self.variables.setdefault(name, Expression(self, "var", name=name))
        return self.variables[name]

    def __reduce__(self) -> tuple[object, ...]:
        self.is_shared = True
        return table_of, (PICKLE_VERSION, self.key)


def table_of(version: int, key: bytes) -> Table:
    """Pickles name this function. Each has a table, so it speaks for all of them."""
    if version != PICKLE_VERSION:
        raise FormulaError(f"this pickle has version {version}; upgrade proofsat")
    return ((known := _TABLES.get(key)) and known()) or Table(key)


_WITHOUT_VARIABLES = Table(b"")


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
        self._number = number  # the bound of a count
        self._weights = weights
        self._name = name
        self._serial = next(_SERIALS)  # above those of its parts

    def __invert__(self) -> "Expression":
        known = self._table.others.get(("~", (self,), 0, None))
        return combine("~", [self]) if known is None else known

    def __and__(self, other: Condition) -> "Expression":
        return combine("&", [self, other])

    def __or__(self, other: Condition) -> "Expression":
        return combine("|", [self, other])

    def __xor__(self, other: Condition) -> "Expression":
        return combine("^", [self, other])

    def __rand__(self, other: bool) -> "Expression":
        return combine("&", [other, self])

    def __ror__(self, other: bool) -> "Expression":
        return combine("|", [other, self])

    def __rxor__(self, other: bool) -> "Expression":
        return combine("^", [other, self])

    def implies(self, other: Condition) -> "Expression":
        return combine("implies", [self, other])

    def iff(self, other: Condition) -> "Expression":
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
        __hash__ = object.__hash__

        def __eq__(self, other: object) -> object:
            return _compared(self, other, "__eq__", self is other)

        def __ne__(self, other: object) -> object:
            return _compared(self, other, "__ne__", self is not other)

        __add__ = __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = __neg__ = _refuse
        __lt__ = __le__ = __gt__ = __ge__ = _refuse
        __lshift__ = __rlshift__ = __rshift__ = __rrshift__ = _refuse

    def __repr__(self) -> str:
        return written(self)

    def __copy__(self, memo: object = None) -> Self:
        return self

    __deepcopy__ = __copy__

    def __reduce__(self) -> tuple[object, ...]:
        return rebuilt, (self._table, *flattened([self])[:2])

    def __setstate__(self, state: tuple[None, dict[str, object]]) -> None:
        """Of version 2, whose table was a dict. Its serials must stay below all new ones."""
        for name, value in state[1].items():
            setattr(self, name, value)
        table = self._table = upgraded(self._table)
        self._serial -= 2**62
        if self._op == "var":
            table.variables[self._name] = self
        else:
            table.others[self._op, self._args, self._number, self._weights] = self


def _compared(e: Expression, other: object, method: str, by_identity: bool) -> object:
    """What is of another type has its say, as Python would let it."""
    said = NotImplemented if type(other) is Expression else getattr(type(other), method)(other, e)
    if said is NotImplemented:
        return _SAMENESS[by_identity]
    return _SAMENESS[bool(said)] if is_truth(said) else said


def upgraded(table: Table | dict[object, Table]) -> Table:
    return (
        table.get(Table) or table.setdefault(Table, Table()) if isinstance(table, dict) else table
    )


def combine(
    op: str, items: Iterable[Condition], bound: int = 0, weights: tuple[int, ...] | None = None
) -> Expression:
    args, table = cast("tuple[Expression, ...]", tuple(items)), _WITHOUT_VARIABLES
    for arg in args:
        if type(arg) is not Expression or arg._table is not table:
            if type(arg) is not Expression:
                return combine(op, map(as_expression, args), bound, weights)
            if not table.variables:
                table = arg._table
            require_expression(arg, table)
    key = (op, args, bound, weights)
    if (made := table.others.get(key)) is None:
        made = table.others[key] = Expression(table, op, args, bound, weights)
    return made


def is_truth(thing: object) -> bool:
    """Whether it is True or False, of Python or of NumPy."""
    kind = type(thing)
    return kind is bool or (kind.__module__ == "numpy" and kind.__name__ in ("bool", "bool_"))


def as_expression(thing: object) -> Expression:
    if type(thing) is Expression:
        return thing
    if is_truth(thing):
        return combine("all_of" if thing else "any_of", ())
    if isinstance(thing, Sameness):
        raise ExpressionError(
            f"expected an expression, not the {thing} of a comparison; "
            "write a.iff(b) for a == b, and a ^ b for a != b"
        )
    raise ExpressionError(f"expected an expression, not the {type(thing).__name__} {thing!r:.60}")


def require_expression(thing: Expression, table: Table) -> None:
    if thing._table is not table and thing._table.variables:
        raise FormulaError(f"{thing!r:.60} has a variable of another problem")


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


def flattened(
    roots: Iterable[Expression],
) -> tuple[list[Hashable], list[Part], dict[Expression, int]]:
    """The variables' names, the other parts, and the place of each, counted through both."""
    graph = sorted(parts(roots), key=lambda e: e._op != "var")
    place = {e: number for number, e in enumerate(graph)}
    names = [e._name for e in graph if e._op == "var"]
    others = graph[len(names) :]
    return (
        names,
        [(e._op, [place[a] for a in e._args], e._number, e._weights) for e in others],
        place,
    )


def rebuilt(table: Table, names: Iterable[Hashable], others: Iterable[Part]) -> Expression:
    """The last of them. Pickles name this function."""
    graph = list(map(table.var, names))
    for op, places, bound, weights in others:
        graph.append(combine(op, map(graph.__getitem__, places), bound, weights))
    return graph[-1]
