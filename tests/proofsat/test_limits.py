"""Timeouts, conflict limits and Ctrl-C end a call and leave the solver usable."""

import io
import os
import signal
import threading

import pytest

import proofsat
from proofsat import OptionError, Solver, Status
from tests.formulas import dimacs, hopeless, pigeons

HOPELESS = hopeless()


def test_a_timeout_gives_unknown():
    result = proofsat.solve(HOPELESS, timeout=0.05)
    assert (result.status, result.certified, result.model) == (Status.UNKNOWN, False, None)


def test_a_timeout_ends_the_reading_of_an_endless_input():
    class Endless(io.RawIOBase):
        def read(self, size):
            return b"c on and on\n" * 100

    assert proofsat.solve(Endless(), timeout=0.05).status is Status.UNKNOWN


def test_a_timeout_ends_the_reading_of_endless_clauses():
    clauses = iter(lambda: [1, 2], None)
    assert proofsat.solve(clauses, timeout=0.05).status is Status.UNKNOWN


def test_loading_stops_and_resumes():
    solver = Solver(pigeons(4), _breath_interval=20)
    assert solver.solve(timeout=0) is Status.UNKNOWN
    assert solver.stats.propagations == 0
    solver.add_clause([99])
    assert solver.solve() is Status.UNSAT


def test_a_conflict_limit_is_exact_and_holds_for_one_call():
    solver = Solver(pigeons(6))
    assert solver.solve(conflicts=10) is Status.UNKNOWN
    assert solver.solve(conflicts=0) is Status.UNKNOWN
    assert solver.stats.conflicts == 10
    assert solver.solve() is Status.UNSAT


def test_no_conflicts_are_needed_for_an_easy_formula():
    assert Solver([[1, 2]]).solve(conflicts=0) is Status.SAT


@pytest.mark.parametrize(
    "limit",
    [
        {"timeout": -1},
        {"timeout": float("nan")},
        {"timeout": "1"},
        {"conflicts": -1},
        {"conflicts": 1.5},
    ],
)
def test_senseless_limits_are_refused(limit):
    with pytest.raises(OptionError, match=next(iter(limit))):
        Solver().solve(**limit)


def test_ctrl_c_inside_a_proof_write_loses_no_step():
    class Interrupted(io.BytesIO):
        def write(self, data):
            if self.tell() == 0:
                signal.raise_signal(signal.SIGINT)
            return super().write(data)

    proof = Interrupted()
    solver = Solver(pigeons(8), proof=proof)
    with pytest.raises(KeyboardInterrupt):
        solver.solve()
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    assert solver.solve() is Status.UNSAT
    assert proofsat.check(io.StringIO(dimacs(pigeons(8))), proof.getvalue())


def test_ctrl_c_ends_a_search_without_limits():
    solver = Solver(HOPELESS)
    threading.Timer(0.1, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        solver.solve()
    assert solver.solve([1, 15]) is Status.UNSAT
