"""The PySAT look-alike behaves as PySAT's documentation says its solvers do."""

import copy
import pickle
import threading

import pytest
from pysat import solvers
from pysat.formula import CNFPlus, IDPool

import proofsat
from proofsat._arguments import options
from proofsat.compat import pysat as ours
from proofsat.compat.pysat import Glucose4, Solver
from tests.formulas import EAGER, hopeless, pigeons


def test_models_cores_and_counts():
    with Solver(name="cadical195", bootstrap_with=[[-1, 2], [-2, 4]], use_timer=True) as solver:
        assert (solver.get_model(), solver.get_core(), solver.get_status()) == (None, None, None)
        assert solver.solve(assumptions=[1]) is True
        solver.add_clause([-1, -4, 2])
        assert (solver.get_model(), solver.get_core()) == ([1, 2, -3, 4], None)
        assert solver.solve(assumptions=[3, 1, -4]) is False
        assert (solver.get_model(), solver.get_core()) == (None, [1, -4])
        assert (solver.nof_vars(), solver.nof_clauses()) == (4, 3)
        assert solver.append_formula([[1], [-4]], no_return=False) is False


def test_propagation_lists_the_assumptions_and_what_they_imply():
    solver = Solver(bootstrap_with=[[-1, 2], [-2, 3], [5], [6, 7]])
    assert solver.propagate(assumptions=[1]) == (True, [1, 2, 3])
    assert solver.propagate(assumptions=[1, -3])[0] is False
    assert solver.solve(assumptions=[-3])


def test_enumeration_and_phases():
    solver = Solver(bootstrap_with=[[1, 2]])
    solver.set_phases(literals=[-1, 2])
    first, *rest = solver.enum_models()
    assert (first, sorted(rest)) == ([-1, 2], [[1, -2], [1, 2]])


def test_budgets_and_interrupts_end_only_limited_calls():
    solver = Solver(bootstrap_with=hopeless())
    solver.conf_budget(50)
    assert solver.solve_limited() is None
    assert solver.accum_stats()["conflicts"] == 50
    solver.conf_budget(-1)
    solver.prop_budget(1000)
    assert solver.solve_limited() is None
    solver.prop_budget(-1)
    threading.Timer(0.02, solver.interrupt).start()
    assert solver.solve_limited(expect_interrupt=True) is None
    assert solver.solve(assumptions=[1, 15]) is False


def test_the_proof_is_lines_of_drat():
    solver = Solver(bootstrap_with=pigeons(4), with_proof=True)
    assert solver.solve() is False
    assert proofsat.check(pigeons(4), solver.get_proof())
    assert Solver().get_proof() is None


def test_a_named_class_keeps_its_model_as_it_was_found():
    solver = Glucose4([[1], [-3]])
    assert solver.solve()
    solver.add_clause([5])
    assert (solver.get_model(), solver.supports_atmost()) == ([1, -2, -3], False)


def public(thing):
    return {name: value for name, value in vars(thing).items() if not name.startswith("_")}


def test_every_class_method_and_name_of_pysat_is_here():
    classes = [each for each in public(solvers).values() if isinstance(each, type)]
    names = {each.__name__ for each in classes if each.__module__ == solvers.__name__}
    assert names == set(ours.__all__) - {"switch_pysat"}
    assert set(public(solvers.Solver)) <= set(dir(Solver))
    assert public(ours.SolverNames) == public(solvers.SolverNames)


def test_what_cannot_be_done_raises_as_in_pysat():
    counted = CNFPlus()
    counted.append([[1, 2], 1], is_atmost=True)
    for cls in (Glucose4, solvers.Glucose4):
        with pytest.raises(NotImplementedError):
            cls(counted)
        with pytest.raises(NotImplementedError):
            cls().add_atmost([1, 2], 1)


def test_solve_lifts_the_budgets():
    for solver in (Glucose4(pigeons(5)), solvers.Glucose4(pigeons(5))):
        solver.conf_budget(1)
        solver.prop_budget(1)
        assert solver.solve([1, -1]) is False
        assert solver.solve_limited() is False


def test_new_starts_afresh_only_after_delete():
    solver = Solver(bootstrap_with=[[1]], vpool=IDPool(start_from=9))
    solver.new("g3", [[-1]])
    assert solver.solve([1])
    solver.delete()
    solver.new("g3", [[-1]])
    assert (solver.solve(), solver.get_model()) == (True, [-1])


@pytest.mark.parametrize("keyword", ["vpool", "sync_with"])
def test_a_pool_and_the_solver_know_each_other_s_variables(keyword):
    pool = IDPool(start_from=4)
    solver = Solver(bootstrap_with=[[1]], **{keyword: pool})
    assert (solver.solve(), solver.get_model()) == (True, [1, -2, -3])
    solver.add_clause([7])
    assert pool.id("next") == 8


@pytest.mark.parametrize("projection", [[1, 1], [-1], [3]])
def test_a_bad_projection_is_refused(projection):
    with pytest.raises(ValueError, match="projection"):
        next(Glucose4([[1, 2]]).enum_models(projection=projection))


@pytest.fixture
def _eager(monkeypatch):
    for name, value in EAGER.items():
        monkeypatch.setitem(options._DEFAULTS, name, value)


@pytest.mark.usefixtures("_eager")
def test_no_simplification_overrules_a_phase():
    pairs = [[var, var + 1] for var in range(101, 120)]
    solver = Solver(bootstrap_with=[*([*clause, 100] for clause in pigeons(6)), *pairs])
    wanted = [var if var % 3 else -var for var in range(101, 121)]
    solver.set_phases(wanted, hard=True)
    assert (solver.solve([-100]), solver.solve()) == (False, True)
    assert solver.get_model()[100:] == wanted


@pytest.mark.usefixtures("_eager")
@pytest.mark.parametrize("clone", [copy.deepcopy, lambda each: pickle.loads(pickle.dumps(each))])
def test_a_copy_goes_on_with_the_proof(clone):
    solver = Glucose4(pigeons(6), False, False, True)
    solver.conf_budget(100)
    assert solver.solve_limited() is None
    proof = solver.get_proof()
    twin = clone(solver)
    assert any(line.startswith("d") for line in proof)
    assert twin.get_proof() == proof
    assert twin.solve() is False
    assert proofsat.check(pigeons(6), twin.get_proof(), forward=True)
    lemmas = [line for line in proof if not line.startswith("d")]
    assert twin.get_proof()[: len(lemmas)] == lemmas
    assert solver.get_proof() == proof
