"""Formulas and options that several test files use."""

import random
from itertools import combinations

from hypothesis import strategies as st

from proofsat._arguments.options import OPTIONS

# Limits so low that every technique fires on a tiny formula.
EAGER = {name: 1 for name in OPTIONS if name.endswith("_interval")}
EAGER |= {"_self_check": True, "lucky": False, "_factor_gain": 0, "_walk_setup": 0}
EAGER |= {"_shallow_depth": 2}  # so that small formulas meet both decision orders


def pigeons(holes):
    """One pigeon more than there are holes: unsatisfiable, and hard unless one counts."""
    seat = [[bird * holes + hole + 1 for hole in range(holes)] for bird in range(holes + 1)]
    return seat + [[-a[h], -b[h]] for a, b in combinations(seat, 2) for h in range(holes)]


def random_3sat(variables, seed, ratio=4.3):
    rng = random.Random(seed)
    return [
        [var * rng.choice((1, -1)) for var in rng.sample(range(1, variables + 1), 3)]
        for _ in range(int(variables * ratio))
    ]


def hopeless():
    """No run settles it: it is large, random and overconstrained, with no structure to use.

    Assuming 1 and 15 refutes it at once.
    """
    return [*random_3sat(700, 0, ratio=5), [-1, -15]]


def dimacs(clauses):
    largest = max((abs(lit) for clause in clauses for lit in clause), default=0)
    lines = [" ".join(map(str, [*clause, 0])) for clause in clauses]
    return "\n".join([f"p cnf {largest} {len(clauses)}", *lines, ""])


literals = st.integers(1, 8).flatmap(lambda var: st.sampled_from([var, -var]))
small_formulas = st.lists(st.lists(literals, max_size=4), max_size=12) | st.builds(
    random_3sat, st.integers(4, 12), st.integers(0, 10**6), st.sampled_from([3, 4.5, 6])
)
