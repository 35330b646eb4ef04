"""An SR step drops models. The checker, not the engine, keeps it from where that would matter."""

import pytest

import proofsat
from proofsat import CertificationError, Solver, Status
from proofsat._engine import Breaker
from proofsat._structure import looks
from proofsat_checker._interface import Judge, packed
from tests.checker.test_hint_checker import add
from tests.proofsat.structure.families import AT_ONCE, seating
from tests.proofsat.structure.symmetric import problem_of, solve_broken

SEATING, CROWDED = seating(4, 4), seating(4, 3)
# On new variables: (-900 901) is RAT, and then (900) holds only by a witness that sets both.
SR_STEPS = add(10**9, [-900, 901], []) + add(10**9 + 1, [900, 900, 901], [])


def flat(clauses):
    return packed([lit for clause in clauses for lit in (*clause, 0)])


def test_a_solver_keeps_every_model():
    solver = Solver(SEATING, options=AT_ONCE)
    assert solver.solve()
    assert all(solver.solve([var]) for var in range(1, 17))
    assert len(list(solver.models())) == 24


def test_a_problem_keeps_every_solution():
    problem = problem_of(SEATING, AT_ONCE)
    assert problem.solve()
    assert problem.forced() == {}
    assert len(list(problem.solutions())) == 24


@pytest.fixture
def sr_steps(monkeypatch):
    """Every search writes valid SR steps before it offers a refutation."""
    honest = Judge.offer_refutation

    def offer_refutation(judge, *arguments):
        judge.add_steps(SR_STEPS)
        return honest(judge, *arguments)

    monkeypatch.setattr(Judge, "offer_refutation", offer_refutation)


@pytest.mark.usefixtures("sr_steps")
@pytest.mark.parametrize("jobs", [1, 2])
def test_a_single_solve_takes_sr_steps(jobs):
    assert proofsat.solve(CROWDED, jobs=jobs).certified


QUESTIONS = {
    "solver": lambda: Solver(SEATING).solve([1, 5]),
    "models": lambda: list(Solver(SEATING).models()),
    "queries": lambda: proofsat.solve_many(SEATING, [[1, 5], [2, 6]]),
    "core": lambda: proofsat.unsat_core(CROWDED, smallest=True),
    "corrections": lambda: list(proofsat.correction_sets(CROWDED)),
    "relax": lambda: proofsat.relax(CROWDED),
    "forced": lambda: problem_of([[1, 2], [1, -2]]).forced(),
    "solutions": lambda: list(problem_of(SEATING).solutions()),
    "drat": lambda: proofsat.solve(CROWDED, proof="p.drat"),
    "lrat": lambda: proofsat.solve(CROWDED, proof="p.lrat", jobs=2),
    "checkpoint": lambda: proofsat.solve(CROWDED, checkpoint="saved"),
}


@pytest.mark.usefixtures("sr_steps")
@pytest.mark.parametrize("name", QUESTIONS)
def test_the_checker_refuses_them_anywhere_else(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(CertificationError, match=r"lemma 100000000[01] "):
        QUESTIONS[name]()


def test_a_false_symmetry_is_refused(monkeypatch):
    """Two birds may share a hole, and the finder is told that they may not."""
    believed = seating(5, 4)
    clauses = [*believed[:-1], [*believed[-1], 1]]
    assert solve_broken(clauses).status is Status.SAT
    monkeypatch.setattr(
        looks, "Breaker", lambda options, _, *rest: Breaker(options, flat(believed), *rest)
    )
    with pytest.raises(CertificationError, match="the image of clause"):
        solve_broken(clauses)


def test_a_symmetry_that_moves_an_assumption_is_refused(monkeypatch):
    """The finder is not told of the assumption, so some seat is wrongly given up."""
    monkeypatch.setattr(
        looks,
        "Breaker",
        lambda options, clauses, _, *rest: Breaker(options, clauses, b"", *rest),
    )
    refusals = []
    for seat in range(1, 17):
        try:
            assert solve_broken(SEATING, [seat]).status is Status.SAT
        except CertificationError as error:
            refusals.append(str(error))
    assert refusals
    assert all("says nothing under an assumption" in refusal for refusal in refusals)
