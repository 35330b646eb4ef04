"""Gaussian elimination on parity equations, with Python's integers as rows of bits."""

from collections import Counter
from collections.abc import Callable, Container, Generator, Iterator, Sequence
from typing import NamedTuple


class Equation(NamedTuple):
    variables: list[int]
    parity: int


class Row(NamedTuple):
    """A sum of equations. Its first variable, the pivot, is in no other row."""

    equation: Equation
    origins: list[int]


class System:
    """A row is one integer. From the top: its variables, its parity, and what it is the sum of.

    Variables of a higher `rank` are eliminated first, and among equals the rarer ones.
    """

    def __init__(
        self, equations: Sequence[Equation], numbers: Sequence[int], rank: Callable[[int], int]
    ) -> None:
        self._equations, self._numbers = equations, numbers
        counts = Counter(var for number in numbers for var in equations[number].variables)
        self._variables = sorted(counts, key=lambda var: (rank(var), -counts[var]))
        self._shift = len(numbers) + 1
        self._places = {var: place for place, var in enumerate(self._variables, self._shift)}
        self._pivots: dict[int, int] = {}  # by the place of its first variable

    def __len__(self) -> int:
        return len(self._numbers)

    @property
    def variable_count(self) -> int:
        return len(self._variables)

    @property
    def bits(self) -> int:
        return len(self._numbers) * (self._shift + len(self._variables))

    def eliminate(self, haste: int) -> Generator[int, None, list[int]]:
        """Yields ticks over `haste`. Returns the numbers of equations that clash, if any."""
        places, pivots, parity_place = self._places, self._pivots, self._shift - 1
        ticks = 5 + (self._shift + len(places)) // 1000
        for index, number in enumerate(self._numbers):
            variables, parity = self._equations[number]
            row = sum(1 << places[var] for var in variables) | parity << parity_place | 1 << index
            sums = 8
            while (top := row.bit_length() - 1) in pivots:
                row ^= pivots[top]
                sums += 1
            if top == parity_place:
                return self._origins(row)
            if top > parity_place:
                pivots[top] = row
            yield ticks * sums // haste
        done = 0
        for top in sorted(pivots):
            others = _ones(pivots[top] & done)
            for other in others:
                pivots[top] ^= pivots[other]
            done |= 1 << top
            yield 3 * ticks * (len(others) + 4) // haste
        return []

    def pivots_among(self, variables: Container[int]) -> list[int]:
        pivots = (self._variables[top - self._shift] for top in self._pivots)
        return [var for var in pivots if var in variables]

    def row(self, pivot: int) -> Row:
        row = self._pivots[self._places[pivot]]
        variables = [self._variables[place] for place in _ones(row >> self._shift)]
        return Row(Equation(variables, row >> self._shift - 1 & 1), self._origins(row))

    def short_sums(self, longest: int, usable: Container[int]) -> Iterator[list[int]]:
        """The origins of each. Rows that differ only in their pivots make those equivalent."""
        unusable = sum(1 << place for var, place in self._places.items() if var not in usable)
        first_with: dict[int, int] = {}
        for top, row in self._pivots.items():
            if self._variables[top - self._shift] in usable:
                twin = first_with.setdefault((row ^ 1 << top) >> self._shift, row)
                variables = (row >> self._shift).bit_count()
                if twin != row and variables > 2:
                    yield self._origins(row ^ twin)
                elif variables <= longest and not row & unusable:
                    yield self._origins(row)

    def solution(self, true: Container[int]) -> list[int]:
        """The pivots that are true if just these of the other variables are."""
        places = (place for var, place in self._places.items() if var in true)
        values = sum(1 << place for place in places if place not in self._pivots)
        values |= 1 << self._shift - 1
        return [
            self._variables[top - self._shift]
            for top, row in self._pivots.items()
            if (row & values).bit_count() % 2
        ]

    def _origins(self, row: int) -> list[int]:
        return [self._numbers[index] for index in _ones(row & (1 << len(self._numbers)) - 1)]


def _ones(bits: int) -> list[int]:
    places = []
    while bits:
        places.append(top := bits.bit_length() - 1)
        bits ^= 1 << top
    return places
