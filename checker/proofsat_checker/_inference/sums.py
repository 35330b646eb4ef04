"""Linear constraints on literals, and their weighted sums.

A sum of rows, with multipliers that are not negative, holds wherever the rows do.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from .require import require


class Row(NamedTuple):
    """The literals that are true weigh `bound` or more. No weight is negative."""

    weights: dict[int, int]
    bound: int
    demand: int | None = None  # if it was written as "at least", of how many

    def unless(self, lit: int) -> "Row":
        weights = {**self.weights, lit: self.weights.get(lit, 0) + max(self.bound, 0)}
        return Row(weights, self.bound, self.demand)


def shortfall(rows: Sequence[Row], multipliers: Mapping[int, int], true: Iterable[int] = ()) -> int:
    """By how much the sum falls short of its bound at best, in exact integers."""
    require(
        all(type(m) is int and m >= 0 and 0 <= row < len(rows) for row, m in multipliers.items()),
        "sum: it is not of known rows with whole multipliers of at least 0",
    )
    total: dict[int, int] = {}
    bound = 0
    for row, multiplier in multipliers.items():
        bound += multiplier * rows[row].bound
        for lit, weight in rows[row].weights.items():
            total[lit] = total.get(lit, 0) + multiplier * weight
    for lit in true:
        total.pop(-lit, None)
    return bound - sum(max(total.get(var, 0), total.get(-var, 0)) for var in set(map(abs, total)))
