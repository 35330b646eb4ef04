"""However an answer is reached, it passes the checker. `make mutants` switches off each way."""

import copy
import pickle
from array import array
from itertools import combinations

import pytest

import proofsat
from proofsat import CertificationError, Solver
from proofsat._solving.driver import Driver
from proofsat_checker._interface import Judge

SQUARE = [[1, 2], [-1, 2], [1, -2], [-1, -2]]
# No unit settles these, and only a search shows that no core is smaller.
RULES = dict(enumerate(combinations(SQUARE, 2)))


def lose_proof(monkeypatch, of=lambda driver: True):
    honest = Driver._consume
    monkeypatch.setattr(Driver, "_consume", lambda d, steps: honest(d, b"" if of(d) else steps))


def offer(solver, model):
    offers, literals = solver._session._judge, array("i", model).tobytes()
    honest = offers.offer_model
    offers.offer_model = lambda _: honest(literals)


def test_a_refutation_is_checked_before_any_worker_starts(monkeypatch):
    lose_proof(monkeypatch)
    with pytest.raises(CertificationError):
        proofsat.solve(SQUARE, jobs=2)


@pytest.mark.parametrize(
    "twin_of", [Solver.copy, copy.deepcopy, lambda solver: pickle.loads(pickle.dumps(solver))]
)
def test_a_refutation_is_checked_in_copies_and_pickles(monkeypatch, twin_of):
    twin = twin_of(Solver(SQUARE))
    lose_proof(monkeypatch)
    with pytest.raises(CertificationError):
        twin.solve()


@pytest.mark.parametrize(
    "find",
    [lambda: proofsat.unsat_core(RULES, smallest=True), lambda: list(proofsat.unsat_cores(RULES))],
    ids=["smallest", "all"],
)
def test_a_refutation_is_checked_in_each_search_for_cores(monkeypatch, find):
    """Each search in turn loses its proof, and rests its refutations on a clause that is none."""
    judges, refuting, liar = [], set(), None
    honest = Judge.offer_refutation

    def number_of(judge):
        if judge not in judges:
            judges.append(judge)
        return judges.index(judge)

    def offer_refutation(judge, clause_id, *rest):
        refuting.add(number_of(judge))
        return honest(judge, 10**9 if number_of(judge) == liar else clause_id, *rest)

    monkeypatch.setattr(Judge, "offer_refutation", offer_refutation)
    lose_proof(monkeypatch, of=lambda driver: number_of(driver._judge.rest.__self__) == liar)
    find()
    assert len(refuting) > 1
    for liar in sorted(refuting):  # noqa: B007  # the patches read it
        judges.clear()
        with pytest.raises(CertificationError):
            find()


def test_a_model_is_checked_after_a_purge():
    solver = Solver([[1]])
    activation = solver.activation_lit()
    for var in range(10, 1000):
        solver.add_clause([var], when=activation)
    solver.deactivate(activation)
    assert solver.solve()
    assert solver._dialogue.dead_bytes() == 0
    offer(solver, [-1])
    with pytest.raises(CertificationError):
        solver.solve()


def test_a_model_is_checked_on_later_clauses():
    solver = Solver([[1]])
    offer(solver, [1, -2])
    assert solver.solve()
    solver.add_clause([2])
    with pytest.raises(CertificationError):
        solver.solve()


@pytest.mark.parametrize(
    ("call", "lie"),
    [
        ("false_clause", (3, array("i", [3, 4]).tobytes())),
        ("false_clause", (3, array("i", [-1]).tobytes())),
        ("facts", array("i", [0]).tobytes()),
    ],
    ids=["live but not false", "false but not proved", "no literal"],
)
def test_what_propagation_finds_is_checked(call, lie):
    solver = Solver([[-1, 2], [-1, -2], [3, 4]])
    engine = solver._session.engine

    class Liar:
        def __getattr__(self, name):
            return (lambda *_: lie) if name == call else getattr(engine, name)

    solver._session.engine = Liar()
    solver.assume(1)
    with pytest.raises(CertificationError):
        solver.test()
