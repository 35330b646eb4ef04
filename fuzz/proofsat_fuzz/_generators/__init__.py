"""Families of formulas. Each takes a source of randomness and a size, roughly in variables."""

from random import Random

from . import circuits, combinatorial, critical, structured, symmetric, uniform
from .builder import Clauses, scrambled

__all__ = ["FAMILIES", "SYMMETRIC", "generate", "scrambled"]

FAMILIES = {
    "k-sat": uniform.threshold,
    "mixed": uniform.mixed_widths,
    "layered": uniform.layered,
    "planted": uniform.planted,
    "degenerate": uniform.degenerate,
    "critical": critical.critical,
    "circuit": circuits.constrained_circuit,
    "miter": circuits.miter,
    "xor": circuits.xor_chains,
    "pigeonhole": combinatorial.pigeonhole,
    "cardinality": combinatorial.cardinality,
    "colouring": combinatorial.colouring,
    "seating": structured.seating,
    "board": structured.board,
    "weighted": structured.weighted,
    "tseitin": structured.tseitin,
    "xor-system": structured.xor_system,
    "hashed": structured.hashed,
    "orbits": symmetric.orbits,
    "packing": symmetric.packing,
    "shuffled-colouring": symmetric.shuffled_colouring,
}
SYMMETRIC = ("orbits", "packing", "shuffled-colouring")


def generate(family: str, rng: Random, size: int) -> Clauses:
    return FAMILIES[family](rng, max(size, 3))
