"""The calls of `Solver`, in the right state and in the wrong one."""

import io
import threading

import numpy as np
import pytest

import proofsat
from proofsat import FormulaError, OptionError, Solver, StateError, Stats, Status
from tests.formulas import pigeons


def test_unknown_is_neither_true_nor_false():
    assert (bool(Status.SAT), bool(Status.UNSAT)) == (True, False)
    with pytest.raises(StateError):
        bool(Status.UNKNOWN)


def test_clauses_are_any_iterables_of_integers():
    solver = Solver([(1, 2), (lit for lit in [-1])])
    solver.add_clause(np.array([-2, 5]))
    solver.add_clause({np.int64(-7)})
    assert solver.solve(iter([9]))
    assert solver.model() == [-1, 2, 5, -7, 9]
    assert [solver.value(lit) for lit in (1, -1, 5, 3, -3, 10)] == [0, 1, 1, 0, 1, 0]
    assert (solver.max_var, solver.new_var(), solver.new_var(), solver.max_var) == (9, 10, 11, 11)


@pytest.mark.parametrize("bad", [0, 1.0, True, "1", None, 2**31])
def test_a_refused_call_adds_nothing(bad):
    solver = Solver([[1]])
    for call in (solver.add_clause, solver.solve, lambda lits: solver.add_clauses([[-1], lits])):
        with pytest.raises(FormulaError):
            call([-5, bad])
    assert solver.solve()
    assert (solver.model(), solver.max_var) == ([1], 1)


@pytest.mark.parametrize(
    ("assumptions", "failed"),
    [([4, 1, 4, 2], [1, 2]), ([5, 1, -5], [5, -5]), ([2, 3], [3]), ([2, 2, 1, 1], [2, 1])],
)
def test_why_lists_the_failed_assumptions_once_and_in_order(assumptions, failed):
    solver = Solver([[-1, -2], [-3]])
    assert not solver.solve(assumptions)
    assert solver.why() == failed
    assert solver.solve()


def test_answers_are_read_only_in_their_state():
    solver = Solver([[1]])
    with pytest.raises(StateError, match="call solve"):
        solver.model()
    solver.solve()
    with pytest.raises(StateError, match="last was SAT"):
        solver.why()
    solver.add_clause([-1])
    with pytest.raises(StateError, match="call solve"):
        solver.value(1)
    solver.solve()
    with pytest.raises(StateError, match="last was UNSAT"):
        solver.model()
    solver.close()
    with pytest.raises(StateError, match="closed"):
        solver.solve()


def test_one_solver_refuses_a_second_thread():
    inside, done = threading.Event(), threading.Event()

    class Gate:
        def write(self, data):
            inside.set()
            done.wait()

    solver = Solver(pigeons(3), proof=Gate())
    thread = threading.Thread(target=solver.solve)
    thread.start()
    inside.wait()
    try:
        with pytest.raises(StateError, match="busy"):
            solver.add_clause([1])
    finally:
        done.set()
        thread.join()


@pytest.mark.parametrize(
    "options",
    [
        {"sede": 1},
        {"seed": -1},
        {"seed": 1.5},
        {"phase": "no"},
        {"stable": False, "focused": False},
    ],
)
def test_bad_options_are_refused_by_name(options):
    with pytest.raises(OptionError, match=next(iter(options))):
        Solver(**options)
    with pytest.raises(OptionError):
        Solver(options=options)


@pytest.mark.parametrize("phase", [True, False])
def test_the_initial_phase_is_an_option(phase):
    solver = Solver([[1, -2], [2, -1]], phase=phase)
    assert solver.solve()
    assert solver.value(1) is phase


def test_statistics_add_and_subtract():
    solver = Solver(pigeons(6))
    solver.solve(conflicts=5)
    first = solver.stats
    solver.solve(conflicts=7)
    second = solver.stats - first
    assert (second.conflicts, second.solves) == (7, 1)
    assert sum([first, second]).conflicts == 12
    assert first + Stats() == first != second


def test_new_variables_lie_above_those_that_a_header_declares():
    assert Solver(proofsat.read(io.StringIO("p cnf 9 1\n1 0\n"))).new_var() == 10
