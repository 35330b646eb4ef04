"""The least or greatest total of some items, as the cheapest relaxation of wishes about them."""

from array import array
from collections.abc import Hashable, Sequence
from copy import copy
from itertools import repeat

from .._answers.cores.relaxation import Relaxation, WithEvidence
from .expression import Condition
from .rules import Rules
from .solution import Solution


class Objective:
    """All rules hold, and each item is a wish. The total is `base` plus `sign` times their cost."""

    def __init__(
        self, rules: Rules, items: Sequence[Condition], weights: Sequence[int] | None, sign: int
    ) -> None:
        self.wishes = wishes = rules.copy()
        self.items = tuple(map(wishes.admit, items))
        self.weights, self.sign, self.base = weights, sign, 0
        wishes.requirements += (rule.expression for rule in rules.named)
        wishes.named, wishes.kept_names = [], None
        if rules.document is not None:
            document = wishes.document = copy(rules.document)
            document.groups, document.weights = array("i", [0]) * len(document.formula), None
        for place, (item, weight) in enumerate(zip(self.items, weights or repeat(1), strict=False)):
            is_wanted = sign * weight < 0
            wishes.add_rule(place, item if is_wanted else ~item, abs(weight))
            self.base += weight * is_wanted


class Optimum(WithEvidence):
    """The best solution found, and how good one can be."""

    def __init__(self, objective: Objective, fix: Relaxation[Hashable, Solution]) -> None:
        self._value = objective.base + objective.sign * fix.cost
        self._bound = objective.base + objective.sign * fix.lower_bound
        self._certified = fix.certified
        self._solution = fix.solution
        self._write_evidence = fix._write_evidence

    @property
    def value(self) -> int:
        """What the items that are true in the solution number, or weigh."""
        return self._value

    @property
    def bound(self) -> int:
        """It was shown that no solution is better than this."""
        return self._bound

    @property
    def optimal(self) -> bool:
        return self._value == self._bound

    @property
    def certified(self) -> bool:
        """Whether the checker verified the solution and the bound. None is handed out otherwise."""
        return self._certified

    @property
    def solution(self) -> Solution:
        return self._solution

    def __repr__(self) -> str:
        claim = "optimal=True" if self.optimal else f"bound={self.bound}"
        return f"Optimum(value={self.value}, {claim})"
