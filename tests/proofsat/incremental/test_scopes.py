"""What `test`, `untest` and `reasons` report."""

import pytest

from proofsat import CertificationError, Solver, StateError, Status

CHAIN = [[-1, 2], [-2, -3, 4], [-4, -5], [6, 7]]


def test_scopes_nest_and_report_what_is_new():
    solver = Solver(CHAIN)
    solver.assume(1)
    assert solver.test() == (Status.UNKNOWN, [2])
    solver.assume(3)
    assert solver.test() == (Status.UNKNOWN, [4, -5])
    assert (sorted(solver.reasons(4)), solver.reasons(2), solver.reasons(3)) == ([2, 3], [1], [])
    assert not solver.solve([5])
    assert solver.why() == [1, 3, 5]
    solver.assume(-6)
    assert solver.test() == (Status.SAT, [7])
    assert solver.model() == [1, 2, 3, 4, -5, -6, 7]
    assert (solver.untest(), solver.untest()) == (False, False)
    assert solver.solve([5])


def test_a_conflict_gives_the_false_clause_and_untest_tells_if_it_remains():
    solver = Solver([[-1, 2], [-1, -2], [3, 4]])
    solver.assume(1)
    status, clause = solver.test()
    assert (status, sorted(clause), solver.why()) == (Status.UNSAT, [-2, -1], [1])
    assert solver.test().status is Status.UNSAT
    assert (solver.untest(), solver.untest()) == (True, False)


def test_the_with_form_closes_its_scopes_on_an_exception():
    solver = Solver(CHAIN)

    def fail_inside():
        with solver.scope(1, 3) as (_, implied):
            solver.test()
            raise KeyError(implied)

    with pytest.raises(KeyError, match="2, 4, -5"):
        fail_inside()
    assert solver.solve([5])
    with pytest.raises(StateError, match="no scope"):
        solver.untest()


def test_reasons_are_only_for_literals_of_a_scope():
    solver = Solver(CHAIN)
    with pytest.raises(StateError, match="call test"):
        solver.reasons(2)
    with solver.scope(1), pytest.raises(StateError, match="neither assumed nor implied"):
        solver.reasons(-2)


def test_an_implied_literal_is_checked():
    solver = Solver(CHAIN)
    engine = solver._session.engine

    class Liar:
        propagate, facts, trail = engine.propagate, engine.facts, engine.trail

        def reason(self, lit):
            return engine.reason(lit)[0], b""

    solver._session.engine = Liar()
    with pytest.raises(CertificationError, match="propagation"), solver.scope(1):
        pass
