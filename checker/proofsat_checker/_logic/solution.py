"""The answer to a problem, in its own terms."""

from bisect import bisect_left
from collections.abc import (
    Callable,
    Collection,
    Hashable,
    ItemsView,
    Iterable,
    Iterator,
    Mapping,
    Sequence,
)
from functools import cached_property
from itertools import islice
from typing import cast

from .._answers.brief import brief
from .._answers.status import Status
from .._errors import StateError
from .._formula.literals import unpacked
from .._inference.require import require
from .evaluation import Evaluation, value_of
from .expression import Expression, parts, require_expression, upgraded
from .rules import Rules, is_constant
from .variables import Variables

_SHOWN = 200


class Solution(Mapping[Hashable, bool]):
    """`solution[expression]` is its value. It is also a mapping from the variables' names.

    It is true or false as its status is. A variable that nothing constrains may be false.
    """

    _confirmed_by: tuple[str, ...] = ()

    def __init__(
        self,
        status: Status,
        rules: Rules,
        model: bytes = b"",
        shown: Collection[Hashable] | None = None,
    ) -> None:
        self._status = status
        self._model = model
        self._table = rules.table
        self._variables = rules.variables  # more may be added later
        self._shown = self._variables if shown is None else shown
        self._count = len(self._shown) if status is Status.SAT else 0
        self._last = len(self._variables)  # above it, the model's variables are gates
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

    @property
    def confirmed_by(self) -> tuple[str, ...]:
        """The name of the second checker, if one accepted the refutation too. Otherwise empty."""
        return self._confirmed_by

    def __getitem__(self, key: Hashable) -> bool:
        if self._status is not Status.SAT:
            raise StateError(f"the answer is {self._status.name}, so nothing has a value")
        if is_constant(key, self._variables):
            return bool(key)
        if not isinstance(key, Expression):
            if key not in self._variables:
                raise KeyError(f"there is no variable named {key!r}")
            return self._is_true(key)
        require_expression(key, self._table)
        values = self._values
        for part in parts([key], values):
            is_variable = part._op == "var"
            values[part] = self._is_true(part._name) if is_variable else value_of(part, values)
        return values[key]

    def __iter__(self) -> Iterator[Hashable]:
        return islice(self._shown, self._count)

    def __contains__(self, key: object) -> bool:
        if self._shown is not self._variables:
            return key in self._shown
        return isinstance(key, Hashable) and 0 < self._variables.get(key, 0) <= self._count

    def items(self) -> ItemsView[Hashable, bool]:
        return {name: self[name] for name in self}.items()

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Solution) and other._status is not self._status:
            return False
        return super().__eq__(other)

    def __getstate__(self) -> dict[str, object]:
        """A copy does not take the problem along."""
        return {**vars(self), "_find_clash": None, "_values": {}}

    def __setstate__(self, state: dict[str, object]) -> None:
        vars(self).update(state)
        if "_last" not in state:  # version 2, in which an expression knew its variable's number
            old = cast("dict[Hashable, Expression]", self._variables)
            self._variables = Variables(0, [(e._number, name) for name, e in old.items()])
            self._shown = dict.fromkeys(islice(self._shown, self._count))
            self._table, self._last = upgraded(self._table), len(self._variables)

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
    def _clash(self) -> str:
        members = self._find_clash() if self._find_clash else None
        if members is None:
            return "<explain() tells which rules>"
        return brief(members) if members else "<no rule: only what is required or assumed>"

    def _is_true(self, name: Hashable) -> bool:
        model, var = memoryview(self._model).cast("i"), self._variables.get(name, 0)
        place = bisect_left(model, var, key=abs)
        return var <= self._last and place < len(model) and model[place] == var


def checked_solution(
    rules: Rules,
    model: bytes,
    evaluations: Iterable[Evaluation],
    shown: Collection[Hashable] | None = None,
) -> Solution:
    """Every root of each evaluation must hold."""
    for evaluation in evaluations:
        evaluation.assign(unpacked(model))
        require(not evaluation.false_roots, "solution: it breaks a rule")
    return Solution(Status.SAT, rules, model, shown)
