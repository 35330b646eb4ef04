"""Formulas of random clauses."""

from random import Random

from .builder import Clauses, random_clause, signed

# By width: the clauses per variable at which half the formulas are satisfiable, and the most
# variables that a solver still handles within some thousand conflicts.
_THRESHOLDS = {2: (1.2, 500), 3: (4.3, 170), 4: (9.9, 50), 5: (21.1, 28)}


def threshold(rng: Random, size: int) -> Clauses:
    width = min(rng.choice((2, 3, 3, 3, 3, 3, 4, 4, 5)), size - 1)
    ratio, most = _THRESHOLDS[width]
    variables = range(1, max(min(size * 3 // width, most), width) + 1)
    count = round(len(variables) * ratio * rng.uniform(0.9, 1.25))
    return [random_clause(rng, variables, width) for _ in range(count)]


def mixed_widths(rng: Random, size: int) -> Clauses:
    variables = range(1, size + 1)
    count = round(size * rng.uniform(2.5, 5))
    widths = rng.choices((1, 2, 3, 4, 6, 12), (1, 25, 50, 15, 6, 3), k=count)
    return [random_clause(rng, variables, width) for width in widths]


def layered(rng: Random, size: int) -> Clauses:
    """Each layer's clauses reach into the one below, as in Brummayer, Lonsing and Biere (2010)."""
    width = max(2, size // rng.randint(2, 5))
    clauses = []
    for top in range(width, size + 1, width):
        variables = range(max(1, top - 2 * width + 1), top + 1)
        for _ in range(round(width * rng.uniform(3, 4.5))):
            clauses.append(random_clause(rng, variables, rng.choice((2, 3, 3, 3, 3, 4))))
    return clauses


def planted(rng: Random, size: int) -> Clauses:
    """Satisfiable by a hidden model, and so dense that there are few others."""
    variables = range(1, size + 1)
    model = {signed(rng, var) for var in variables}
    clauses = (random_clause(rng, variables, 3) for _ in range(round(size * rng.uniform(4, 7))))
    return [clause for clause in clauses if not model.isdisjoint(clause)]


def degenerate(rng: Random, size: int) -> Clauses:
    """No clauses, empty ones, repeats, tautologies, and variables that are unused or far apart."""
    variables = rng.sample(
        range(1, size * rng.choice((1, 2, 40)) + 1), min(size, rng.randint(1, 8))
    )
    clauses: Clauses = []
    for _ in range(rng.choice((0, 1, 2, size, 2 * size))):
        clause = [signed(rng, rng.choice(variables)) for _ in range(rng.randint(1, 5))]
        oddity = rng.random()
        if oddity < 0.03:
            clause = []
        elif oddity < 0.2 and clauses:
            clause = list(rng.choice(clauses))
        elif oddity < 0.3:
            clause = clause[:1] * len(clause)
        clauses.append(clause)
    return clauses
