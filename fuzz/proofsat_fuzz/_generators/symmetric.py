"""Formulas with symmetries, and their near misses, in which a symmetry almost holds."""

from collections.abc import Callable, Sequence
from itertools import combinations, pairwise
from math import isqrt
from random import Random
from typing import TypeAlias

from .builder import Clauses, near_miss, random_clause, signed
from .combinatorial import colouring

Mapping: TypeAlias = dict[int, int]  # of the literals that it moves
_LARGEST_ORBIT = 60  # clauses
_MOST_VARIABLES = 48


def orbits(rng: Random, size: int) -> Clauses:
    """Random clauses, each with all its images under a random group that acts on a grid."""
    size = min(size + 2, _MOST_VARIABLES)
    height = rng.randint(2, min(isqrt(size) + 1, 6))
    width = max(size // height, 2)
    rows = [list(range(row * width + 1, (row + 1) * width + 1)) for row in range(height)]
    group = rng.choice(_GROUPS)(rng, rows)
    variables = range(1, height * width + rng.choice((1, 1, 2, 3)))  # at times some are fixed
    widths, density = rng.choice((((3,), 5.5), ((2, 3, 3), 3.5), ((2, 2, 3, 4), 3)))
    wanted = len(variables) * density * rng.uniform(0.5, 1.2)
    found: dict[frozenset[int], None] = {}
    for _ in range(round(wanted)):
        near = rng.choice((variables, variables, rng.choice(rows), rows[0] + rows[1]))
        found |= dict.fromkeys(_orbit(random_clause(rng, near, rng.choice(widths)), group))
        if len(found) >= wanted:
            break
    return near_miss(rng, [sorted(clause) for clause in found])


def packing(rng: Random, size: int) -> Clauses:
    """Items in bins of one capacity, with room to spare, just enough or too little."""
    capacity = rng.choice((1, 1, 1, 2))
    bins = max(min(isqrt(size) + (rng.random() < 0.4), 6) // capacity, 2)
    count = max(bins * capacity + rng.choice((-1, 0, 0, 1, 1, 2)), 2)
    items = [list(range(item * bins + 1, (item + 1) * bins + 1)) for item in range(count)]
    clauses = [[-var for var in too_many] for too_many in _too_many(_columns(items), capacity)]
    if rng.random() < 0.4:
        clauses += [[-a, -b] for a, b in _too_many(items, 1)]
    if rng.random() < 0.2:
        clauses += _columns(items)
    return near_miss(rng, clauses + items)


def shuffled_colouring(rng: Random, size: int) -> Clauses:
    return near_miss(rng, colouring(rng, min(size, _MOST_VARIABLES)))


def _too_many(lines: Clauses, most: int) -> list[tuple[int, ...]]:
    return [chosen for line in lines for chosen in combinations(line, most + 1)]


def _columns(rows: Clauses) -> Clauses:
    return [list(column) for column in zip(*rows, strict=True)]


def _orbit(clause: list[int], group: list[Mapping]) -> list[frozenset[int]]:
    """Empty if it is too large."""
    orbit = [frozenset(clause)]
    seen = set(orbit)
    for member in orbit:
        for mapping in group:
            if (image := frozenset([mapping.get(lit, lit) for lit in member])) not in seen:
                seen.add(image)
                orbit.append(image)
        if len(orbit) > _LARGEST_ORBIT:
            return []
    return orbit


def _mapping(sources: Sequence[int], images: Sequence[int]) -> Mapping:
    return {sign * a: sign * b for a, b in zip(sources, images, strict=True) for sign in (1, -1)}


def _row_swaps(rng: Random, rows: Clauses) -> list[Mapping]:
    return [_mapping(a + b, b + a) for a, b in pairwise(rows)]


def _row_and_column_swaps(rng: Random, rows: Clauses) -> list[Mapping]:
    return _row_swaps(rng, rows) + _row_swaps(rng, _columns(rows)[:4])


def _rotation(rng: Random, rows: Clauses) -> list[Mapping]:
    """Of the rows, or of all variables by one place."""
    cells, shift = [var for row in rows for var in row], rng.choice((1, len(rows[0])))
    return [_mapping(cells, cells[shift:] + cells[:shift])]


def _sign_flips(rng: Random, rows: Clauses) -> list[Mapping]:
    cells = [var for row in rows for var in row]
    flipped = [rng.sample(cells, rng.randint(2, len(cells))) for _ in range(rng.randint(1, 3))]
    return [_mapping(some, [-var for var in some]) for some in flipped]


def _one_generator(rng: Random, rows: Clauses) -> list[Mapping]:
    """It permutes the rows at random, and may flip signs as well."""
    images = [var for row in rng.sample(rows[1:], len(rows) - 1) + rows[:1] for var in row]
    if rng.random() < 0.5:
        images = [signed(rng, var) for var in images]
    return [_mapping([var for row in rows for var in row], images)]


def _swaps_and_flips(rng: Random, rows: Clauses) -> list[Mapping]:
    return _row_swaps(rng, rows) + _sign_flips(rng, rows)[:1]


_GROUPS: Sequence[Callable[[Random, Clauses], list[Mapping]]] = (
    _row_swaps,
    _row_swaps,
    _row_and_column_swaps,
    _rotation,
    _sign_flips,
    _one_generator,
    _swaps_and_flips,
)
