"""Forced variables of a file, against brute force and against searches that lie."""

import io
from itertools import product
from random import Random

import pytest

from proofsat import CertificationError, StateError, TimeLimitError
from proofsat._solving.driver import Driver
from proofsat.logic import Problem, exactly
from proofsat_checker._interface import Whole, packed


def problem_of(clauses, variables):
    lines = [" ".join(map(str, [*clause, 0])) for clause in clauses]
    return Problem.read(io.StringIO("\n".join([f"p cnf {variables} {len(lines)}", *lines])))


@pytest.mark.parametrize("seed", range(60))
def test_they_are_what_all_models_share(seed):
    rng = Random(seed)
    clauses = [
        [rng.choice((1, -1)) * rng.randint(1, 6) for _ in range(rng.choice((1, 2, 2, 3)))]
        for _ in range(rng.randint(0, 10))
    ]
    rows = map(set, product(*((var, -var) for var in range(1, 8))))
    if models := [row for row in rows if not any(map(row.isdisjoint, clauses))]:
        shared = sorted(set.intersection(*models), key=abs)
        assert list(problem_of(clauses, 7).forced().items()) == [(abs(x), x > 0) for x in shared]
    else:
        with pytest.raises(StateError, match="no solution"):
            problem_of(clauses, 7).forced()


def test_few_searches_free_many_variables(monkeypatch):
    calls, solve = [], Driver.solve
    monkeypatch.setattr(Driver, "solve", lambda *given: calls.append(solve(*given)))
    p = problem_of([[var, var + 1, -var - 2] for var in range(1, 300, 3)], 300)
    p.require(exactly(1, [p.var(("x", i)) for i in range(200)]))
    assert p.forced() == {}
    assert len(calls) < 10


def forced_by(clauses, model_for, changes=()):
    whole = Whole(problem_of(clauses, 2)._rules)
    offers = whole.offers()

    def search(assumed):
        if (model := model_for(assumed)) is not None:
            offers.offer_model(model)

    return whole.forced([1], [], search, lambda *given: map(packed, changes))


def test_a_search_that_gives_up_forces_nothing():
    with pytest.raises(TimeLimitError):
        forced_by([[1, 2]], lambda assumed: None if assumed else packed([1, 2]))


def test_a_false_model_frees_nothing():
    with pytest.raises(CertificationError):
        forced_by([[1]], lambda assumed: assumed or packed([1]))


@pytest.mark.parametrize(("changes", "why"), [([-1], "breaks a rule"), ([-1, 1], "clashes")])
def test_a_false_nearby_solution_frees_nothing(changes, why):
    with pytest.raises(CertificationError, match=why):
        forced_by([[1]], lambda assumed: packed([1]), [changes])
