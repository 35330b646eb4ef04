"""Formulas that count."""

from itertools import combinations
from math import isqrt
from random import Random

from .builder import Circuit, Clauses, random_clause


def pigeonhole(rng: Random, size: int) -> Clauses:
    holes = min(isqrt(size), 6)
    birds = holes + rng.choice((0, 1, 1))
    seats = [[bird * holes + hole + 1 for hole in range(holes)] for bird in range(birds)]
    clashes = [[-a[hole], -b[hole]] for a, b in combinations(seats, 2) for hole in range(holes)]
    if clashes and rng.random() < 0.2:
        clashes.remove(rng.choice(clashes))
    return seats + clashes


def cardinality(rng: Random, size: int) -> Clauses:
    """At most so many of some literals, and at least about as many of them in another order."""
    count = min(isqrt(size) + 1, 14)
    circuit = Circuit(count)
    lits = random_clause(rng, range(1, count + 1), count)
    most = rng.randint(1, count - 1)
    _at_most(circuit, lits, most)
    least = most + rng.choice((0, 1))
    _at_most(circuit, [-lit for lit in rng.sample(lits, count)], count - least)
    return circuit.clauses


def _at_most(circuit: Circuit, lits: list[int], bound: int) -> None:
    """Sinz's sequential counter: `reached[k]` is true once more than k literals are."""
    reached: list[int] = []
    for lit in lits:
        now = [circuit.fresh() for _ in range(min(len(reached) + 1, bound + 1))]
        circuit.clauses.append([-lit, now[0]])
        circuit.clauses += [[-before, after] for before, after in zip(reached, now, strict=False)]
        circuit.clauses += [[-lit, -old, new] for old, new in zip(reached, now[1:], strict=False)]
        reached = now
    circuit.clauses += [[-too_many] for too_many in reached[bound:]]


def colouring(rng: Random, size: int) -> Clauses:
    colours, edges_per_node = rng.choice(((2, 0.9), (3, 2.3), (3, 2.3), (4, 4.2)))
    nodes = max(colours + 1, size // colours)
    paints = [[node * colours + colour + 1 for colour in range(colours)] for node in range(nodes)]
    pairs = list(combinations(paints, 2))
    count = min(len(pairs), round(nodes * edges_per_node * rng.uniform(0.7, 1.1)))
    clauses = [[-a[c], -b[c]] for a, b in rng.sample(pairs, count) for c in range(colours)]
    if rng.random() < 0.5:
        clauses += [[-a, -b] for paint in paints for a, b in combinations(paint, 2)]
    return paints + clauses
