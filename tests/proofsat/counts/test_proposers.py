"""What the proposers return is judged against the truth table."""

import itertools
import random

import pytest

from proofsat._counts.local_search import LocalSearch
from proofsat._counts.program import Program
from proofsat_checker._interface import Row, packed, unpacked

PROPOSERS = [LocalSearch]


def go_on():
    pass


def some_literals(rng, last_var, most):
    return [rng.choice([-1, 1]) * rng.randint(1, last_var) for _ in range(rng.randint(1, most))]


def random_program(rng, scale, has_costs):
    """A clause may repeat a literal, and a row or the costs may hold both signs of a variable."""
    last_var = rng.randint(1, 7)

    def weighed():
        return {lit: rng.randint(1, 9 * scale) for lit in some_literals(rng, last_var, 6)}

    clauses = [some_literals(rng, last_var, 4) for _ in range(rng.randint(0, 5))]
    sums = [weighed() for _ in range(rng.randint(0, 3))]
    rows = [Row(w, rng.randint(-1, sum(w.values()) * 2 // 3)) for w in sums]
    costs = weighed() if has_costs else {}
    flat = packed(lit for clause in clauses for lit in (*clause, 0))
    solutions = {
        packed(model): sum(costs.get(lit, 0) for lit in model)
        for model in itertools.product(*((-var, var) for var in range(1, last_var + 1)))
        if all(set(clause) & set(model) for clause in clauses)
        and all(sum(row.weights.get(lit, 0) for lit in model) >= row.bound for row in rows)
    }
    return Program(flat, rows, costs, last_var), solutions


def agreeing(solutions, assumptions):
    return {m: cost for m, cost in solutions.items() if set(assumptions) <= set(unpacked(m))}


@pytest.mark.parametrize("proposer", PROPOSERS)
@pytest.mark.parametrize("scale", [1, 10**30])
@pytest.mark.parametrize("seed", range(25))
def test_each_proposal_is_cheaper_and_the_last_is_cheapest(proposer, scale, seed):
    rng = random.Random(seed)
    program, solutions = random_program(rng, scale, has_costs=True)
    assumptions = some_literals(rng, program.last_var, 2)[1:]
    solutions = agreeing(solutions, assumptions)
    search, best = proposer(program, seed), rng.choice([None, *list(solutions)[:1]])
    while (found := search.improve(best, packed(assumptions), 30_000, go_on)) is not None:
        assert found in solutions
        assert best is None or solutions[found] < solutions[best]
        best = found
    assert solutions.get(best) == min(solutions.values(), default=None)


@pytest.mark.parametrize("proposer", PROPOSERS)
@pytest.mark.parametrize("seed", range(25))
def test_without_costs_it_follows_changing_assumptions(proposer, seed):
    rng = random.Random(seed)
    program, solutions = random_program(rng, 1, has_costs=False)
    search, last = proposer(program, seed), None
    for _ in range(6):
        assumptions = some_literals(rng, program.last_var, 3)
        found = search.improve(last, packed(assumptions), 5000, go_on)
        assert found in (agreeing(solutions, assumptions) or [None])
        last = found or last
