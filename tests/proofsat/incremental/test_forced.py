"""Forced literals, against brute force and against a search that lies."""

from itertools import product
from random import Random

import pytest

from proofsat import CertificationError, Solver, TimeLimitError
from proofsat._arguments.limits import Limits
from proofsat._incremental.forced import find_forced
from proofsat_checker._interface import forced_literals, packed


def forced_in(solver, variables):
    session = solver._session
    return find_forced(solver._dialogue, variables, session, session.within(Limits()))


@pytest.mark.parametrize("seed", range(60))
def test_they_are_what_all_models_share(seed):
    rng = Random(seed)
    clauses = [
        [rng.choice((1, -1)) * rng.randint(1, 6) for _ in range(rng.choice((1, 2, 2, 3)))]
        for _ in range(rng.randint(0, 10))
    ]
    variables = rng.sample(range(1, 8), rng.randint(0, 7))
    rows = map(set, product(*((var, -var) for var in range(1, 8))))
    models = [row for row in rows if not any(map(row.isdisjoint, clauses))]
    shared = set.intersection(*models) if models else ()
    expected = sorted((lit for lit in shared if abs(lit) in variables), key=abs)
    assert forced_in(Solver(clauses), variables) == (expected if models else None)


def test_one_model_frees_many_variables():
    solver = Solver([[var, var + 1, -var - 2] for var in range(1, 300, 3)])
    assert forced_in(solver, range(1, 301)) == []
    assert solver.stats.solves < 10


def test_a_search_that_gives_up_forces_nothing():
    dialogue = Solver([[1, 2]])._dialogue
    with pytest.raises(TimeLimitError):
        forced_literals(dialogue, [1], lambda lits: lits or dialogue.offer_model(packed([1, 2])))


def test_a_false_model_frees_nothing():
    dialogue = Solver([[1]])._dialogue
    with pytest.raises(CertificationError):
        forced_literals(dialogue, [1], lambda lits: dialogue.offer_model(lits or packed([1])))
