"""Formulas that counting or parity reasoning refutes, and their near misses."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import combinations, pairwise, product
from math import isqrt
from random import Random

from .builder import Circuit, Clauses, near_miss, random_clause, signed


def seating(rng: Random, size: int) -> Clauses:
    """Pigeons that may be barred from some holes, and may have to take just one."""
    holes = min(isqrt(size) + 1, 7)
    birds, choices = holes + (rng.random() < 0.8), rng.choice((holes, min(holes, 3)))
    edges = [(b, birds + hole) for b in range(birds) for hole in rng.sample(range(holes), choices)]
    return _matching(rng, edges, range(birds), range(rng.choice((0, birds)), birds + holes))


def board(rng: Random, size: int) -> Clauses:
    """Dominoes on a board that lacks two squares, which are mostly of one colour."""
    rows = min(isqrt(size // 2) + 1 + (size > 6), 8)
    squares = list(product(range(rows), range(rows + rows % 2 + 2 * (rows == 2))))
    is_fair = rng.random() < 0.3
    for colour in (0, is_fair):
        squares.remove(rng.choice([square for square in squares if sum(square) % 2 == colour]))
    edges = [
        (i, j)
        for (i, (a, b)), (j, (c, d)) in combinations(enumerate(squares), 2)
        if abs(a - c) + abs(b - d) == 1
    ]
    return _matching(rng, edges, range(len(squares)), range(len(squares)))


def weighted(rng: Random, size: int) -> Clauses:
    """Each pigeon takes two holes at once, so its clause counts double in the sum."""
    holes = min(isqrt(size) + 2, 7)
    birds = holes // 2 + (rng.random() < 0.8)
    pairs = [(birds + a, birds + b) for a, b in combinations(range(holes), 2)]
    edges = [(b, *pair) for b in range(birds) for pair in rng.sample(pairs, min(holes, 4))]
    return _matching(rng, edges, range(birds), range(birds, birds + holes))


def tseitin(rng: Random, size: int) -> Clauses:
    """Each node of a graph fixes the parity of its edges, so the parities must add up to even."""
    degree = rng.choice((2, 3, 3, 3, 4, 4, 5, 6) if size > 12 else (3, 3, 4))
    edges = min(size, 36 if degree < 5 else 24)  # with parity off, more would pass for a hang
    nodes: Clauses = [[] for _ in range(max(2 * edges // degree, 2))]
    ends = [node for node in nodes for _ in range(degree)]
    rng.shuffle(ends)
    for edge, (first, second) in enumerate(zip(ends[::2], ends[1::2], strict=False), 1):
        if first is not second:
            first.append(edge)
            second.append(edge)
    return near_miss(rng, [c for node in nodes if node for c in _xor(node, rng.getrandbits(1))])


def xor_system(rng: Random, size: int) -> Clauses:
    """Equations that have a solution, until one is flipped, among ordinary clauses."""
    variables = range(1, min(size, 36) + 1)
    true = {signed(rng, var) for var in variables}
    widths = rng.choice(((3,), (2, 3), (2, 3, 3, 4), (2, 2, 3, 3, 3, 4, 5, 6)))
    flipped, clauses = rng.random() < 0.5, []
    for _ in range(round(len(variables) * rng.uniform(0.6, 1.3))):
        lits = random_clause(rng, variables, rng.choice(widths))
        clauses += _xor(lits, (len(true.intersection(lits)) + flipped) % 2)
        flipped = False
    others = rng.choice((0, 1, len(variables) // 2))
    clauses += [random_clause(rng, variables, rng.choice((1, 2, 3, 3, 4))) for _ in range(others)]
    return near_miss(rng, clauses)


def hashed(rng: Random, size: int) -> Clauses:
    """Ordinary clauses and long XORs that are cut into gates, with about one solution in all."""
    variables = range(1, min(size, 14) + 3)
    circuit, equations = Circuit(len(variables)), rng.randrange(3, len(variables) + 1)
    is_cut = size > 8  # a tiny formula stays within brute force
    is_spelt_out = rng.random() < 0.5
    for _ in range(equations):
        lits = random_clause(rng, variables, len(variables) // 2 + rng.randrange(1, 3))
        while is_cut and len(lits) > 2:
            a, b = lits.pop(), lits.pop()
            if is_spelt_out:
                lits.append(circuit.either(circuit.both(a, -b), circuit.both(-a, b)))
            else:
                lits.append(circuit.differ(a, b))
        circuit.clauses += _xor(lits, 1)
    others = rng.choice((0, 3, 5, 8)) * (len(variables) - equations)
    circuit.clauses += [random_clause(rng, variables, 3) for _ in range(others)]
    return near_miss(rng, circuit.clauses)


def _xor(lits: list[int], parity: int) -> Clauses:
    """The number of true literals has this parity."""
    return [
        [-lit if is_true else lit for lit, is_true in zip(lits, values, strict=True)]
        for values in product((0, 1), repeat=len(lits))
        if sum(values) % 2 != parity
    ]


def _matching(rng: Random, edges: Sequence[Sequence[int]], least: range, most: range) -> Clauses:
    """Choose edges: at least one at each node of `least`, and at most one at each of `most`."""
    circuit, at = Circuit(len(edges)), defaultdict(list)
    for var, edge in enumerate(edges, 1):
        for node in edge:
            at[node].append(var)
    circuit.clauses += [at[node] for node in least]
    is_plain = len(edges) <= 12 or rng.random() < 0.3  # a tiny formula stays within brute force
    encode = _pairwise if is_plain else rng.choice((_sequential, _ladder, _commander))
    for node in most:
        encode(circuit, at[node])
    return near_miss(rng, circuit.clauses)


def _pairwise(circuit: Circuit, lits: list[int]) -> None:
    circuit.clauses += [[-a, -b] for a, b in combinations(lits, 2)]


def _sequential(circuit: Circuit, lits: list[int]) -> None:
    seen: list[int] = []
    for lit, following in pairwise(lits):
        now = circuit.fresh()
        circuit.clauses += [[-before, now] for before in (lit, *seen)] + [[-now, -following]]
        seen = [now]


def _ladder(circuit: Circuit, lits: list[int]) -> None:
    rungs = [circuit.fresh() for _ in range(len(lits) + 1)]
    for lit, (below, above) in zip(lits, pairwise(rungs), strict=True):
        circuit.clauses += [[below, -above], [-lit, below], [-lit, -above], [lit, -below, above]]


def _commander(circuit: Circuit, lits: list[int]) -> None:
    groups = [lits[start : start + 2] for start in range(0, len(lits), 2)]
    for group in [*groups, [circuit.either(*group) for group in groups]]:
        _pairwise(circuit, group)
