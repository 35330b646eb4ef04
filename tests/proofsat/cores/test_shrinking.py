"""The short cuts from a core to a minimal one."""

import random

import pytest
from pysat.solvers import Solver

from proofsat import unsat_core
from proofsat._cores import effort, shrink
from proofsat._cores._native import Rotator
from proofsat_checker._interface import packed
from tests.formulas import pigeons


def random_clauses(seed):
    rng = random.Random(seed)
    return [[rng.choice([v, -v]) for v in rng.sample(range(1, 41), 3)] for _ in range(260)]


def holds(clauses):
    with Solver(bootstrap_with=clauses) as solver:
        return solver.solve()


def assert_minimal_core(clauses, core):
    members = [clauses[place] for place in core.members]
    assert not holds(members)
    assert all(holds(members[:i] + members[i + 1 :]) for i in range(len(members)))


def test_rotation_mends_a_second_broken_clause():
    """Flipping 1 breaks two clauses, and flipping 2 or 3 mends one of them."""
    clauses = [[1], [-1, 2], [-1, 3], [-2, -3]]
    rotator = Rotator(packed(lit for c in clauses for lit in [*c, 0]), packed([0, 1, 1, 1, 1]))
    model, needed = {-1, -2, -3}, []
    for group, changes in rotator.rotate(packed(model)):
        model = model - {-lit for lit in changes} | set(changes)
        assert [c for c in clauses if model.isdisjoint(c)] == [clauses[group - 1]]
        needed.append(group)
    assert sorted(needed) == [1, 2, 3, 4]


@pytest.mark.parametrize("seed", range(3))
def test_questions_that_were_put_off_are_asked_again(monkeypatch, seed):
    monkeypatch.setattr(shrink, "_CONFLICTS_IF_EASY", 1)
    clauses = random_clauses(seed)
    assert_minimal_core(clauses, unsat_core(clauses))


def test_trimming_goes_on_when_a_plain_search_gives_up(monkeypatch):
    limits, search = [], effort.search_within

    def hasty(conflicts, *rest):
        limits.append(conflicts)
        search(conflicts and 1, *rest)

    monkeypatch.setattr(effort, "search_within", hasty)
    clauses = pigeons(4)
    assert_minimal_core(clauses, unsat_core(clauses))
    assert [limit is None for limit in limits] == [True, False, True]
