"""Formulas that counting or parity refutes, in the encodings that users write."""

import io
import random
from itertools import combinations, count, pairwise, product

import proofsat

AT_ONCE = {"_structure_wait": 0}


def solve_at_once(clauses, assumptions=(), proof_format="lrat", options=(), **keywords):
    """The result and its proof."""
    proof = io.StringIO()
    keywords |= {"proof": proof, "proof_format": proof_format, "options": AT_ONCE | dict(options)}
    return proofsat.solve(clauses, assumptions, **keywords), proof.getvalue()


def one_by_one(lits, _fresh=None):
    return [[-a, -b] for a, b in combinations(lits, 2)]


def sequential(lits, fresh):
    seen = [next(fresh) for _ in lits[1:]]
    clauses = [[-lit, so_far] for lit, so_far in zip(lits, seen, strict=False)]
    clauses += [[-so_far, -lit] for so_far, lit in zip(seen, lits[1:], strict=True)]
    return clauses + [[-a, b] for a, b in pairwise(seen)]


def ladder(lits, fresh):
    rungs = [next(fresh) for _ in range(len(lits) + 1)]
    clauses = [[a, -b] for a, b in pairwise(rungs)]
    for lit, (a, b) in zip(lits, pairwise(rungs), strict=True):
        clauses += [[-lit, a], [-lit, -b], [lit, -a, b]]
    return clauses


def commander(lits, fresh):
    groups = {next(fresh): lits[start : start + 3] for start in range(0, len(lits), 3)}
    clauses = one_by_one(list(groups))
    for chief, group in groups.items():
        clauses += [*one_by_one(group), [-chief, *group], *([-lit, chief] for lit in group)]
    return clauses


def grid(lits, fresh):
    """The product encoding."""
    rows, columns = ([next(fresh) for _ in range(3)] for _ in range(2))
    places = zip(lits, product(rows, columns), strict=False)
    ties = [[-lit, line] for lit, place in places for line in place]
    return ties + one_by_one(rows) + one_by_one(columns)


def seating(birds, holes, at_most_one=one_by_one):
    fresh = count(1)
    seats = [[next(fresh) for _ in range(holes)] for _ in range(birds)]
    return seats + [c for hole in zip(*seats, strict=True) for c in at_most_one(hole, fresh)]


def chessboard(side, missing):
    squares = [square for square in product(range(side), repeat=2) if square not in missing]
    dominoes = [(a, b) for a, b in combinations(squares, 2) if b[0] + b[1] - a[0] - a[1] == 1]
    dominoes = [(a, b) for a, b in dominoes if a[0] <= b[0] and a[1] <= b[1]]
    covers = [[var for var, each in enumerate(dominoes, 1) if at in each] for at in squares]
    return covers + [clause for cover in covers for clause in one_by_one(cover)]


def xor(variables, parity):
    clauses = product(*((var, -var) for var in variables))
    return [list(clause) for clause in clauses if sum(lit < 0 for lit in clause) % 2 != parity]


def tseitin(nodes, charge=1):
    """On a ring where each node also meets the third next. Unsatisfiable if the charge is 1."""
    edges = [(node, (node + step) % nodes) for node in range(nodes) for step in (1, 3)]
    stars = [[var for var, edge in enumerate(edges, 1) if at in edge] for at in range(nodes)]
    return [c for node, star in enumerate(stars) for c in xor(star, charge * (node == 0))]


def shuffled(clauses, seed=0):
    rng = random.Random(seed)
    variables = sorted({abs(lit) for clause in clauses for lit in clause})
    names = {}
    for var, name in zip(variables, rng.sample(variables, len(variables)), strict=True):
        names[var] = name * rng.choice((1, -1))
        names[-var] = -names[var]
    renamed = [rng.sample([names[lit] for lit in clause], len(clause)) for clause in clauses]
    return rng.sample(renamed, len(renamed))


ENCODINGS = [one_by_one, sequential, ladder, commander, grid]

# By name: the technique, a formula that it refutes, and a satisfiable one much like it.
FAMILIES = {
    **{e.__name__: ("counting", seating(7, 6, e), seating(7, 7, e)) for e in ENCODINGS},
    "chessboard": ("counting", chessboard(6, [(0, 0), (5, 5)]), chessboard(6, [(0, 0), (0, 5)])),
    "tseitin": ("parity", tseitin(12), tseitin(12, 0)),
}
