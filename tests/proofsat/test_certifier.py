"""An engine that lies gets no answer past the checker."""

import os
import threading
from array import array

import pytest

import proofsat
from proofsat import CertificationError, Solver, StateError, Status
from proofsat._cli.main import main
from proofsat._solving.driver import Driver
from tests.formulas import dimacs, pigeons


@pytest.fixture
def tamper(monkeypatch):
    """`tamper(method=change)` passes what that method of the engine returns through `change`."""
    honest = Driver.__init__

    def install(**changes):
        class Liar:
            def __init__(self, engine):
                self.engine = engine

            def __getattr__(self, name):
                change = changes.get(name, lambda result: result)
                return lambda *arguments: change(getattr(self.engine, name)(*arguments))

        monkeypatch.setattr(
            Driver,
            "__init__",
            lambda self, judge, engine, *rest: honest(self, judge, Liar(engine), *rest),
        )

    return install


def flip_first(model):
    literals = array("i", model)
    literals[0] = -literals[0]
    return literals.tobytes()


def in_first_lemma(place_of):
    """A change that adds one to a word of the first lemma in each batch that starts with one."""

    def change(steps):
        words = array("q", steps)
        if words and words[0] > 0 and words[1] > 0:
            words[place_of(*words[1:3])] += 1
        return words.tobytes()

    return change


CORRUPT_LEMMA = in_first_lemma(lambda size, hints: 3)
CORRUPT_HINT = in_first_lemma(lambda size, hints: 2 + size + hints)


@pytest.mark.parametrize("certify", [True, False])
def test_a_corrupt_model_is_refused(tamper, certify):
    tamper(model=flip_first)
    with pytest.raises(CertificationError, match="does not satisfy clause 2"):
        proofsat.solve([[2], [1, -2]], certify=certify)


def test_a_model_that_ignores_an_assumption_is_refused(tamper):
    tamper(model=flip_first)
    with pytest.raises(CertificationError, match="assumption 1"):
        proofsat.solve([[2, 3]], [1])


@pytest.mark.parametrize("holes", [4, 8], ids=["at the end", "in the background"])
@pytest.mark.parametrize("change", [CORRUPT_LEMMA, CORRUPT_HINT], ids=["lemma", "hint"])
def test_a_corrupt_step_is_refused(tamper, change, holes):
    tamper(take_steps=change)
    threads = set(threading.enumerate())
    with pytest.raises(CertificationError, match="refused the solver's proof"):
        proofsat.solve(pigeons(holes), symmetry=False)
    assert set(threading.enumerate()) <= threads


def test_on_one_core_steps_are_checked_without_a_thread(tamper, monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda pid: {0}, raising=False)
    monkeypatch.delattr(threading, "Thread")
    assert proofsat.solve(pigeons(8), symmetry=False, factor=False).certified
    tamper(take_steps=CORRUPT_HINT)
    with pytest.raises(CertificationError, match="refused the solver's proof"):
        proofsat.solve(pigeons(12), conflicts=20_000, factor=False)


@pytest.mark.parametrize("has_started", [False, True])
def test_ctrl_c_while_the_checking_thread_starts_loses_nothing(monkeypatch, has_started):
    start = threading.Thread.start

    def interrupted(thread):
        monkeypatch.setattr(threading.Thread, "start", start)
        if has_started:
            start(thread)
        raise KeyboardInterrupt

    monkeypatch.setattr(os, "sched_getaffinity", lambda pid: {0, 1}, raising=False)
    monkeypatch.setattr(threading.Thread, "start", interrupted)
    solver = Solver(pigeons(7))
    with pytest.raises(KeyboardInterrupt):
        solver.solve()
    assert solver.solve() is Status.UNSAT


def test_an_answer_without_its_proof_is_refused(tamper):
    tamper(take_steps=lambda steps: b"")
    with pytest.raises(CertificationError):
        proofsat.solve(pigeons(3))


def test_unsat_claimed_of_a_satisfiable_formula_is_refused(tamper):
    tamper(solve=lambda outcome: 20, refutation=lambda claim: (1, b""))
    with pytest.raises(CertificationError):
        proofsat.solve([[1, 2]])


@pytest.mark.parametrize("blamed", [[1], [1, 2, 3], [1, -1]])
def test_the_wrong_failed_assumptions_are_refused(tamper, blamed):
    tamper(refutation=lambda claim: (claim[0], array("i", blamed).tobytes()))
    with pytest.raises(CertificationError):
        proofsat.solve([[-1, -2]], [1, 2])


def test_a_solver_that_failed_its_check_gives_no_more_answers(tamper):
    tamper(take_steps=CORRUPT_HINT)
    solver = Solver(pigeons(4))
    with pytest.raises(CertificationError):
        solver.solve()
    with pytest.raises(StateError):
        solver.why()
    with pytest.raises(StateError, match="cannot go on"):
        solver.solve()


def test_an_unchecked_refutation_says_so():
    result = proofsat.solve(pigeons(4), certify=False)
    assert (result.status, result.certified) == (Status.UNSAT, False)


def test_the_command_exits_3_and_prints_no_answer(tamper, tmp_path, capsys):
    tamper(take_steps=CORRUPT_LEMMA)
    (tmp_path / "f.cnf").write_text(dimacs(pigeons(4)))
    assert main(["solve", str(tmp_path / "f.cnf")]) == 3
    output = capsys.readouterr()
    assert output.out == ""
    assert "refused" in output.err


def test_a_search_is_not_entered_again_from_its_own_callback(monkeypatch):
    """The inner call would move the arrays that the outer one is reading."""
    solve, refusals = Driver.solve, []

    def reentering(driver, assumptions, limits, watch=None):
        def enter():
            with pytest.raises(StateError, match="entered again") as refusal:
                solve(driver, assumptions, limits)
            refusals.append(refusal)

        solve(driver, assumptions, limits, enter)

    monkeypatch.setattr(Driver, "solve", reentering)
    result = proofsat.solve(pigeons(6), _breath_interval=1000)
    assert (result.status, result.certified) == (Status.UNSAT, True)
    assert refusals
