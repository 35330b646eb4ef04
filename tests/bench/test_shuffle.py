"""A shuffled copy is the same problem in another order."""

from itertools import permutations
from random import Random

from bench.shuffle import shuffled


def test_a_copy_differs_only_in_names_and_order():
    clauses = [[1, -2, 5], [2, 3], [-3], [-1, -5, 4], [4, 2], [2, 3]]

    def renamed(names):
        images = dict(zip(range(1, 6), names, strict=True))
        return sorted(sorted(images[abs(x)] * (x // abs(x)) for x in clause) for clause in clauses)

    copy = sorted(map(sorted, shuffled(clauses, Random(1))))
    assert copy != renamed(range(1, 6))
    assert copy in map(renamed, permutations(range(1, 6)))
