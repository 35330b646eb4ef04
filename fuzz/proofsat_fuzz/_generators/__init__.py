"""Families of formulas. Each takes a source of randomness and a size, roughly in variables."""

from random import Random

from . import circuits, combinatorial, uniform
from .builder import Clauses

FAMILIES = {
    "k-sat": uniform.threshold,
    "mixed": uniform.mixed_widths,
    "layered": uniform.layered,
    "planted": uniform.planted,
    "degenerate": uniform.degenerate,
    "circuit": circuits.constrained_circuit,
    "miter": circuits.miter,
    "xor": circuits.xor_chains,
    "pigeonhole": combinatorial.pigeonhole,
    "cardinality": combinatorial.cardinality,
    "colouring": combinatorial.colouring,
}


def generate(family: str, rng: Random, size: int) -> Clauses:
    return FAMILIES[family](rng, max(size, 3))


def scrambled(clauses: Clauses, rng: Random) -> Clauses:
    """The same formula with its variables renamed and flipped, and everything in another order."""
    variables = sorted({abs(lit) for clause in clauses for lit in clause})
    names = {}
    for var, name in zip(variables, rng.sample(variables, len(variables)), strict=True):
        names[var] = name if rng.random() < 0.5 else -name
        names[-var] = -names[var]
    copy = [
        sorted((names[lit] for lit in clause), key=lambda _: rng.random()) for clause in clauses
    ]
    rng.shuffle(copy)
    return copy
