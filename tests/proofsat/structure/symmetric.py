"""Formulas whose things are interchangeable."""

from collections import defaultdict
from itertools import combinations, count, permutations, product

import proofsat
from proofsat.logic import Problem, any_of
from tests.proofsat.structure.families import AT_ONCE, one_by_one, seating

ONLY_SYMMETRY = AT_ONCE | {"counting": False, "parity": False}


def solve_broken(clauses, assumptions=(), options=(), **keywords):
    return proofsat.solve(clauses, assumptions, options=ONLY_SYMMETRY | dict(options), **keywords)


def problem_of(clauses, options=()):
    problem = Problem()
    problem._options |= dict(options)
    for clause in clauses:
        problem.require(any_of(problem.var(x) if x > 0 else ~problem.var(-x) for x in clause))
    return problem


def _names():
    return defaultdict(count(1).__next__)


def _placing(var, kind, things, places):
    """Each thing has a place of its own."""
    rows = [[var[kind, thing, place] for place in range(places)] for thing in range(things)]
    return rows + [clause for column in zip(*rows, strict=True) for clause in one_by_one(column)]


def complete_colouring(nodes, colours):
    clauses = seating(nodes, colours)
    return clauses + [clause for node in clauses[:nodes] for clause in one_by_one(node)]


def clique_colouring(nodes, clique, colours):
    """Some graph has a clique of this size, and yet a colouring."""
    var = _names()
    clauses = _placing(var, "member", clique, nodes)
    clauses += [[var["colour", node, c] for c in range(colours)] for node in range(nodes)]
    for a, b in combinations(range(nodes), 2):
        edge = var["edge", a, b]
        for i, j in permutations(range(clique), 2):
            clauses.append([edge, -var["member", i, a], -var["member", j, b]])
        clauses += [[-edge, -var["colour", a, c], -var["colour", b, c]] for c in range(colours)]
    return clauses


def relativised(birds, perches, holes):
    """Each bird has a perch, and each perch in use a hole."""
    var = _names()
    clauses = _placing(var, "perch", birds, perches)
    clauses += [[-var["perch", b, p], var[p]] for b, p in product(range(birds), range(perches))]
    clauses += [[-var[p], *(var["hole", p, h] for h in range(holes))] for p in range(perches)]
    for (p, q), h in product(combinations(range(perches), 2), range(holes)):
        clauses.append([-var[p], -var[q], -var["hole", p, h], -var["hole", q, h]])
    return clauses


def closed_under_a_symmetry(rng):
    """Random clauses with all their images, as rows are permuted and perhaps every sign flipped."""
    rows, width = rng.choice([(3, 4), (4, 3), (5, 2), (4, 2)])
    signs, clauses = rng.choice([(1,), (1, -1)]), set()
    for _ in range(rng.randrange(2, 7)):
        cells = rng.sample(list(product(range(rows), range(width))), rng.choice((2, 3, 3)))
        pattern = [(row, column, rng.choice((1, -1))) for row, column in cells]
        for order, flip in product(permutations(range(rows)), signs):
            clauses.add(tuple(sorted(flip * s * (order[r] * width + c + 1) for r, c, s in pattern)))
    return [list(clause) for clause in sorted(clauses)]


# By name: an unsatisfiable formula, and a satisfiable one much like it.
SYMMETRIC = {
    "pigeonhole": (seating(13, 12), seating(12, 12)),
    "colouring": (complete_colouring(12, 11), complete_colouring(11, 11)),
    "clique": (clique_colouring(8, 6, 5), clique_colouring(8, 5, 5)),
    "relativised": (relativised(8, 10, 7), relativised(7, 10, 7)),
}
