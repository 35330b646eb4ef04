"""The answer to a problem, in its own terms."""

from bisect import bisect_left
from collections.abc import Callable, Hashable, ItemsView, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import islice

from .._answers.brief import brief
from .._answers.status import Status
from .._errors import StateError
from .evaluation import value_of
from .expression import Expression, Table, parts, require_expression

_SHOWN = 200


class Solution(Mapping[Hashable, bool]):
    """`solution[expression]` is its value. It is also a mapping from the variables' names.

    It is true or false as its status is. A variable that nothing constrains may be false.
    """

    def __init__(
        self,
        status: Status,
        model: bytes,
        table: Table,
        variables: Mapping[Hashable, Expression],
        shown: Mapping[Hashable, Expression] | None = None,
    ) -> None:
        self._status = status
        self._model = model
        self._table = table
        self._variables = variables  # more may be added later
        self._shown = variables if shown is None else shown
        self._count = len(self._shown) if status is Status.SAT else 0
        self._values: dict[Expression, bool] = {}
        self._failed: Sequence[Expression] = ()  # the assumptions that a refutation needs
        self._find_clash: Callable[[], Sequence[Hashable] | None] | None = None

    @property
    def status(self) -> Status:
        return self._status

    @property
    def certified(self) -> bool:
        """Whether the checker evaluated this solution, or accepted a refutation."""
        return self._status is not Status.UNKNOWN

    def __getitem__(self, key: Hashable) -> bool:
        if self._status is not Status.SAT:
            raise StateError(f"the answer is {self._status.name}, so nothing has a value")
        if not isinstance(key, Expression) and key not in self._variables:
            raise KeyError(f"there is no variable named {key!r}")
        expression = key if isinstance(key, Expression) else self._variables[key]
        require_expression(expression, self._table)
        values, model = self._values, memoryview(self._model).cast("i")
        for part in parts([expression], values):
            is_variable = part._op == "var"
            values[part] = _is_true(model, part._number) if is_variable else value_of(part, values)
        return values[expression]

    def __iter__(self) -> Iterator[Hashable]:
        return islice(self._shown, self._count)

    def __contains__(self, key: object) -> bool:
        return key in self._names

    def items(self) -> ItemsView[Hashable, bool]:
        return {name: self[name] for name in self}.items()

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Solution) and other._status is not self._status:
            return False
        return super().__eq__(other)

    def __getstate__(self) -> dict[str, object]:
        """A copy does not take the problem along."""
        return {**vars(self), "_find_clash": None}

    def __len__(self) -> int:
        return self._count

    def __bool__(self) -> bool:
        return bool(self._status)

    def __repr__(self) -> str:
        if self._status is Status.UNKNOWN:
            return "Solution(status=Status.UNKNOWN, certified=False)"
        if self._status is Status.UNSAT:
            return f"Solution(status=Status.UNSAT, certified=True, clash={self._clash})"
        true = [repr(name) for name in self if self[name]]
        true[_SHOWN:] = ["..."] * (len(true) > _SHOWN)
        return f"Solution(status=Status.SAT, certified=True, true=[{', '.join(true)}])"

    @cached_property
    def _names(self) -> frozenset[Hashable]:
        return frozenset(self)

    @cached_property
    def _clash(self) -> str:
        members = self._find_clash() if self._find_clash else None
        if members is None:
            return "<explain() tells which rules>"
        return brief(members) if members else "<no rule: only what is required or assumed>"


def _is_true(model: Sequence[int], var: int) -> bool:
    place = bisect_left(model, var, key=abs)
    return place < len(model) and model[place] == var
