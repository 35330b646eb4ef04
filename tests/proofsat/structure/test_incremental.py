"""Counting and parity in a `Solver`, whose queries are put to a one-shot search aside."""

import io
import pickle
import signal

import pytest

import proofsat
from proofsat import Solver, Status
from proofsat._structure import one_shot, proving
from proofsat.compat import pysat
from tests.formulas import pigeons, random_3sat
from tests.oracles import assert_strict_lrat, satisfies
from tests.proofsat.structure.families import FAMILIES, shuffled, tseitin

EAGER = {"_structure_wait": 0, "_breath_interval": 1}
HARD = pytest.mark.parametrize(
    ("clauses", "technique"),
    [(shuffled(pigeons(13)), "counting"), (shuffled(tseitin(150)), "parity")],
    ids=["counting", "parity"],
)
LIMIT = 300_000  # conflicts


def refutations(solver, technique):
    return getattr(solver.stats, f"refuted_by_{technique}")


@HARD
def test_the_default_options_refute_under_a_selector_for_each_clause(clauses, technique):
    selectors = list(range(1001, 1001 + len(clauses)))
    guarded = [[*clause, -selector] for clause, selector in zip(clauses, selectors, strict=True)]
    solver = Solver([*guarded, [-999, 998]], eliminate=False)
    assert solver.solve([999, *selectors], conflicts=LIMIT) is Status.UNSAT
    assert refutations(solver, technique) == 1
    assert solver.why() == selectors  # each family is minimal
    assert solver.solve(selectors[::2])
    assert satisfies(solver.model(), [*guarded, *([lit] for lit in selectors[::2])])


def test_a_pysat_user_gains():
    with pysat.Solver(bootstrap_with=shuffled(pigeons(13))) as solver:
        solver.conf_budget(LIMIT)
        assert solver.solve_limited() is False


def test_a_query_that_is_asked_again_keeps_what_it_has_paid():
    solver = Solver(shuffled(pigeons(13)))
    assert any(solver.solve(conflicts=1000) is Status.UNSAT for _ in range(LIMIT // 1000))


@pytest.mark.parametrize("name", ["one_by_one", "ladder", "tseitin"])
def test_a_scope_is_refuted_and_later_queries_are_right(name):
    technique, (first, *rest), _ = FAMILIES[name]
    solver = Solver(rest, options=EAGER)
    switch = solver.activation_lit()
    solver.add_clause(first, when=switch)
    with solver.scope(switch):
        assert (solver.solve(), refutations(solver, technique)) == (Status.UNSAT, 1)
        assert solver.why(minimal=True) == [switch]
    twin = pickle.loads(pickle.dumps(solver))
    assert (twin.solve([switch]), refutations(twin, technique)) == (Status.UNSAT, 1)
    solver.deactivate(switch)
    later = [[-var] for var in range(switch + 1, switch + 200)]  # the proof has defined these
    solver.add_clauses(later)
    assert solver.solve()
    assert satisfies(solver.model(), rest + later)


@pytest.mark.parametrize("name", ["sequential", "tseitin"])
def test_a_certificate_and_a_second_opinion_hold(name):
    technique, (first, *rest), _ = FAMILIES[name]
    clauses = [[-500, *first], *rest]
    solver = Solver(clauses, confirm="kernel", options=EAGER)
    assert (solver.solve([500]), solver.confirmed_by) == (Status.UNSAT, ("kernel",))
    assert refutations(solver, technique) == 1
    solver.write_certificate(io.StringIO(), proof := io.StringIO(), proof_format="lrat")
    assert_strict_lrat([*clauses, [500]], proof.getvalue())


def test_a_proof_of_the_run_stays_whole():
    clauses, proof = FAMILIES["sequential"][1], io.StringIO()
    assert not Solver(clauses, proof=proof, proof_format="lrat", options=EAGER).solve()
    assert_strict_lrat(clauses, proof.getvalue())


def test_a_tracer_gets_the_whole_proof():
    class Tracer(list):
        add = list.append

        def delete(self, clause):
            pass

    assert not Solver(FAMILIES["tseitin"][1], tracer=(lemmas := Tracer()), options=EAGER).solve()
    assert lemmas[-1] == []


@pytest.mark.parametrize("options", [{"factor": False}, {"counting": False}], ids=str)
def test_it_can_be_switched_off(options):
    solver = Solver(FAMILIES["sequential"][1], options=EAGER | options)
    assert not solver.solve()
    assert not vars(solver.stats).get("refuted_by_counting")


def test_cheap_queries_do_not_look():
    solver = Solver(random_3sat(100, 0, 3.5))
    for var in range(1, 100):
        solver.solve([var, -var - 1])
    assert solver.stats.asides == 0


def test_a_false_refutation_from_aside_is_refused(monkeypatch):
    monkeypatch.setattr(one_shot.OneShot, "refutation", lambda self: (1, b""))
    with pytest.raises(proofsat.CertificationError):
        Solver(FAMILIES["sequential"][1], options=EAGER).solve()


@pytest.mark.parametrize("is_ctrl_c", [False, True])
def test_a_stop_aside_leaves_the_solver_usable(monkeypatch, is_ctrl_c):
    solver, prove = Solver(pigeons(11), options=EAGER), proving.prove

    def stop(*arguments):
        monkeypatch.setattr(proving, "prove", prove)
        signal.raise_signal(signal.SIGINT) if is_ctrl_c else solver.interrupt()
        return prove(*arguments)

    monkeypatch.setattr(proving, "prove", stop)
    if is_ctrl_c:
        with pytest.raises(KeyboardInterrupt):
            solver.solve()
    else:
        assert solver.solve() is Status.UNKNOWN
    assert (solver.solve(), refutations(solver, "counting")) == (Status.UNSAT, 1)
