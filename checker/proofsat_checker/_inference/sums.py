"""Linear constraints on literals, and their weighted sums.

A sum of rows, with multipliers that are not negative, holds wherever the rows do.
"""

from array import array
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from typing import NamedTuple

from . import broken_rows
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


def packed_rows(rows: Iterable[Row]) -> bytes:
    """As `RowChecker` takes them. One with large numbers is divided, and may then say less."""
    words: list[int] = []
    for row in rows:
        weights, bound = row.weights, max(row.bound, 0)
        if shift := _excess_bits(row):
            weights, bound = {lit: -(-w >> shift) for lit, w in weights.items()}, -(-bound >> shift)
        words += chain.from_iterable(weights.items())
        words += (0, bound)
    return array("q", words).tobytes()


def clauses_as_rows(clauses: bytes) -> bytes:
    words = array("q", [1]) * (len(clauses) // 2)
    words[::2] = array("q", array("i", clauses))
    return words.tobytes()


class RowList:
    """Rows to evaluate on many models."""

    def __init__(self, rows: Sequence[Row] = ()) -> None:
        self.rows: list[Row] = []
        self._packed = b""
        self._divided: list[int] = []
        self.extend(rows)

    def extend(self, rows: Sequence[Row]) -> bytes:
        """Returns them packed."""
        self._divided += [i for i, row in enumerate(rows, len(self.rows)) if _excess_bits(row)]
        self.rows += rows
        self._packed += (words := packed_rows(rows))
        return words

    def broken(self, model: bytes) -> list[int]:
        """The places of those that do not hold."""
        places = broken_rows(self._packed, model) if self.rows else []
        true = set(array("i", model)) if self._divided else ()
        for place in self._divided:
            weights, bound, _ = self.rows[place]
            places += [place] * (sum(w for lit, w in weights.items() if lit in true) < bound)
        return places


def _excess_bits(row: Row) -> int:
    return max((sum(row.weights.values()) + max(row.bound, 0)).bit_length() - 59, 0)
