"""Background runs, interrupts and tracers."""

import io
import threading
import time

import pytest

import proofsat
from proofsat import OptionError, Solver, StateError, Status, TimeLimitError
from tests.formulas import hopeless, pigeons

HOPELESS = hopeless()


def wait_until(condition):
    while not condition():
        time.sleep(0.001)


def test_a_run_can_be_watched_paused_copied_and_stopped():
    solver = Solver(HOPELESS)
    run = solver.start()
    wait_until(lambda: run.stats.conflicts > 0)
    assert (run.poll(), run.wait(0.01)) == (None, None)
    for call in (solver.solve, solver.copy, solver.new_var, solver.start):
        with pytest.raises(StateError, match="busy"):
            call()
    run.pause()
    conflicts = run.stats.conflicts
    assert solver.copy().solve([1, 15]) is Status.UNSAT
    assert run.wait(0.05) is None
    assert run.stats.conflicts == conflicts
    run.resume()
    wait_until(lambda: run.stats.conflicts > conflicts)
    run.pause()
    assert run.stop() is Status.UNKNOWN
    assert solver.start([1, 15]).wait() is Status.UNSAT
    assert solver.why(minimal=False) == [1, 15]


def test_two_solvers_search_at_the_same_time():
    with Solver(HOPELESS) as first, Solver(HOPELESS) as second:
        runs = [first.start(), second.start()]
        wait_until(lambda: all(run.stats.conflicts > 100 for run in runs))
    assert [run.poll() for run in runs] == [Status.UNKNOWN] * 2


def interrupt_when_searching(solver, conflicts=0):
    def interrupt():
        wait_until(lambda: solver.stats.conflicts > conflicts)
        solver.interrupt()

    threading.Thread(target=interrupt).start()


def test_an_interrupt_ends_only_the_call_that_is_running():
    solver = Solver(HOPELESS)
    interrupt_when_searching(solver)
    assert solver.solve() is Status.UNKNOWN
    idle = Solver(pigeons(7))
    idle.interrupt()
    assert idle.solve() is Status.UNSAT


def test_an_interrupt_ends_the_search_for_a_minimal_why():
    solver = Solver(HOPELESS)
    assert not solver.solve([1, 15])
    interrupt_when_searching(solver, 10)
    with pytest.raises(TimeLimitError):
        solver.why(minimal=True)


class Recorder:
    def __init__(self, fail_at=None):
        self.lines = []
        self.fail_at = fail_at

    def add(self, clause):
        self.lines.append(" ".join(map(str, [*clause, 0])))
        if len(self.lines) == self.fail_at:
            raise ZeroDivisionError

    def delete(self, clause):
        self.lines.append(" ".join(map(str, ["d", *clause, 0])))


@pytest.mark.parametrize("holes", [4, 7], ids=["after the search", "during the search"])
def test_an_exception_in_a_tracer_loses_nothing(holes):
    tracer, proof = Recorder(fail_at=1), io.StringIO()
    solver = Solver(pigeons(holes), tracer=tracer, proof=proof)
    with pytest.raises(ZeroDivisionError):
        solver.start().wait()
    assert solver.solve() is Status.UNSAT
    assert tracer.lines == proof.getvalue().splitlines()
    assert proofsat.check(pigeons(holes), tracer.lines, forward=True)


def test_a_tracer_must_have_both_methods():
    with pytest.raises(OptionError, match="tracer"):
        Solver(tracer=print)


def test_a_minimal_why_takes_a_timeout_and_keeps_the_answer():
    solver = Solver(HOPELESS)
    assert not solver.solve([1, 15])
    with pytest.raises(TimeLimitError):
        solver.why(minimal=True, timeout=0.05)
    assert solver.why(timeout=0) == [1, 15]
