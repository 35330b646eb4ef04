"""The PySAT look-alike behaves as PySAT's documentation says its solvers do."""

import threading

import proofsat
from proofsat.compat.pysat import Glucose4, Solver
from tests.formulas import hopeless, pigeons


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
