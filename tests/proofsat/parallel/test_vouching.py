"""Each worker checks its own steps, and nothing passes that no checker has vouched for."""

import os
from array import array

import pytest

import proofsat
from proofsat import CertificationError, Status
from proofsat._parallel import worker
from proofsat._parallel.cube_budget import CubeBudget
from proofsat._parallel.messages import Part, Terms
from proofsat._parallel.pool import Pool
from tests.formulas import random_3sat
from tests.proofsat.parallel.doubles import SPLIT, WITH_LEAD, Meddling

UNSAT = random_3sat(120, 1, ratio=4.8)
FALSE_UNIT = array("i", [1, 0]).tobytes()


@pytest.mark.parametrize("options", [SPLIT, WITH_LEAD], ids=["no lead", "lead"])
def test_no_step_leaves_a_worker_unless_it_is_asked_for(threads, slow_lead, options):
    sent = []
    executor = Meddling(threads, lambda part: sent.append(part) or part)
    result = proofsat.solve(UNSAT, executor=executor, options=options)
    assert (result.status, result.certified) == (Status.UNSAT, True)
    assert min(result.stats.imported, result.stats.cubes) > 0
    assert not any(part.steps for part in sent)
    assert not proofsat.solve(UNSAT, executor=executor, central_check=True, options=options)
    assert any(part.steps for part in sent)


def with_clauses(part, field, clauses):
    sealed = getattr(part.vouched, field)._replace(clauses=clauses)
    return part._replace(vouched=part.vouched._replace(**{field: sealed}))


@pytest.mark.parametrize(
    "lie",
    [
        lambda part: part._replace(status=Status.UNSAT, literals=b""),
        lambda part: part._replace(literals=part.literals[4:]),
        lambda part: part._replace(vouched=None),
        lambda part: with_clauses(part, "lemmas", FALSE_UNIT),
        lambda part: with_clauses(
            part._replace(status=Status.UNSAT, literals=b""), "refutation", bytes(4)
        ),
    ],
    ids=["no proof", "too wide a cube", "no checker", "a forged lemma", "a forged empty clause"],
)
def test_what_is_changed_on_the_way_is_refused(threads, lie):
    with pytest.raises(CertificationError):
        proofsat.solve(UNSAT, executor=Meddling(threads, lie), options=SPLIT)


def test_a_worker_with_another_formula_is_refused(threads, monkeypatch):
    begin = worker.new_session
    monkeypatch.setattr(worker, "new_session", lambda task, cnf: begin(task, cnf + FALSE_UNIT))
    with pytest.raises(CertificationError, match="no checker vouched"):
        proofsat.solve(UNSAT, executor=threads, options=SPLIT)


def favours_cubes(searched, depth):
    """After one dive to this depth, and the two leaves there."""
    budget = CubeBudget(10, 0)
    part = Part("", 0, Status.UNKNOWN, b"", b"", 0, 99, {"conflicts": 1}, b"")
    budget.note(part._replace(counts={"conflicts": searched}), False)
    for length in range(depth):
        budget.note(part._replace(cube=(1,) * length), True)
    for _ in range(2):
        budget.note(part._replace(cube=(1,) * depth, split=0, status=Status.UNSAT), True)
    return budget.favours_cubes()


def test_a_deep_tree_gets_work_only_after_a_long_search():
    assert favours_cubes(10, 4)
    assert not favours_cubes(10, 12)
    assert favours_cubes(1000, 12)


def test_a_large_cluster_gives_its_coordinator_no_more_tasks_a_second():
    terms = Terms("", {}, b"", b"", True, 1.0, 5.0, 4)
    assert terms.fitted_to(2, False) == terms
    assert 64 / terms.fitted_to(64, False).seconds == 1024 / terms.fitted_to(1024, False).seconds


def test_the_default_number_of_jobs_follows_the_affinity(monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda pid: {0, 5, 9}, raising=False)
    assert Pool(None, None).jobs == 3
