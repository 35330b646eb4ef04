"""HiGHS takes weights of any size, and shares a process with the host program's own use of it."""

import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from random import Random
from types import SimpleNamespace

import highspy
import pytest

from proofsat import Status
from proofsat._structure import own_thread
from proofsat._structure.constraints import Constraint
from proofsat._structure.highs import UnavailableError, count_of, new_highs
from proofsat._structure.linear import LinearProgram
from proofsat.logic import Problem, at_least, at_most

HUGE = [10**9, 10**15, 10**30, 3**700]
NAMES = ["1e9", "1e15", "1e30", "3^700"]
TRIANGLE = [Constraint({a: 1, b: 1}, 1) for a, b in ((1, 2), (2, 3), (1, 3))]
AT_MOST_ONE = Constraint({1: -1, 2: -1, 3: -1}, -1)


def program_of(rows):
    program = LinearProgram()
    program.add_rows(rows)
    return program


def assert_refuted(program, rows):
    """The sum of the rows as given fails under every assignment."""
    assert program.is_feasible(1000) is False
    multipliers = program.multipliers()
    assert all(type(m) is int and m > 0 for m in multipliers.values())
    variables = sorted({var for row in rows for var in row.coefficients})
    for bits in product((0, 1), repeat=len(variables)):
        value = dict(zip(variables, bits, strict=True))
        spare = [sum(c * value[v] for v, c in r.coefficients.items()) - r.bound for r in rows]
        assert sum(m * spare[i] for i, m in multipliers.items()) < 0


@pytest.mark.parametrize("weight", HUGE, ids=NAMES)
def test_multipliers_are_those_of_the_rows_as_given(weight):
    rng = Random(0)
    for _ in range(20):
        rows = []
        for row in [*TRIANGLE, AT_MOST_ONE]:
            factor = rng.choice((1, weight, weight * rng.randint(2, 999)))
            noise = rng.randint(0, factor // 100)
            scaled = {var: c * factor + noise for var, c in row.coefficients.items()}
            rows.append(Constraint(scaled, row.bound * factor))
        assert_refuted(program_of(rows), rows)


@pytest.mark.parametrize("weight", HUGE, ids=NAMES)
def test_a_bound_may_be_out_of_all_reach(weight):
    assert program_of([Constraint({1: 1}, -weight)]).is_feasible(100)
    rows = [*TRIANGLE, Constraint({1: 1}, weight)]
    assert_refuted(program_of(rows), rows)


def test_weights_too_small_for_highs_still_count():
    rows = [Constraint({1: 2**70} | dict.fromkeys(range(2, 2002), 2**20), 2000 * 2**20)]
    assert program_of([*rows, Constraint({1: -1}, 0)]).is_feasible(10_000)


@pytest.mark.parametrize(("bound", "verdict"), [(0, True), (1, False)])
def test_a_row_may_be_empty(bound, verdict):
    assert program_of([Constraint({}, bound)]).is_feasible(100) is verdict


@pytest.mark.parametrize("weight", HUGE, ids=NAMES)
def test_a_huge_weight_does_not_hide_a_short_roster(weight):
    p = Problem()
    works = [[p.var((who, day)) for day in range(14)] for who in range(11)]
    for day in zip(*works, strict=True):
        p.require(at_least(4, day))
    for days in works:
        p.require(at_most(5, days))
    p.require(at_most(weight + 1, map(p.var, "xyz"), weights=[weight, 1, 2]))
    assert p.solve(timeout=60).status is Status.UNSAT


@pytest.mark.parametrize("method", ["setOptionValue", "addVars", "addRows", "run", "getDualRay"])
@pytest.mark.parametrize(
    ("failing", "error"),
    [(lambda *_: highspy.HighsStatus.kError, UnavailableError), (lambda: None, TypeError)],
    ids=["its failure", "our mistake"],
)
def test_nothing_fails_unseen(monkeypatch, method, failing, error):
    def use():
        program = program_of([*TRIANGLE, AT_MOST_ONE])
        program.is_feasible(100)
        program.multipliers()

    monkeypatch.setattr(highspy.Highs, method, failing)
    with pytest.raises(error):
        use()


def test_without_a_thread_highs_is_unavailable(monkeypatch):
    def refuse(_):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(own_thread, "_idle", [])
    monkeypatch.setattr(threading.Thread, "start", refuse)
    with pytest.raises(UnavailableError, match="new thread"):
        program_of(TRIANGLE).is_feasible(100)


def test_an_interrupted_run_is_left_to_itself(monkeypatch):
    left, may_end = [], threading.Event()

    def run(highs):
        left.append(highs)
        while not may_end.wait(0.05):  # a signal just before the wait would not end it
            if len(left) == 1:
                signal.pthread_kill(threading.main_thread().ident, signal.SIGUSR1)
        return highspy.HighsStatus.kOk

    def interrupt(*_):
        if len(left) == 1:
            left.append(None)
            raise KeyboardInterrupt

    program = program_of(TRIANGLE)
    handler = signal.signal(signal.SIGUSR1, interrupt)
    try:
        with monkeypatch.context() as patch:
            patch.setattr(highspy.Highs, "run", run)
            with pytest.raises(KeyboardInterrupt):
                program.is_feasible(100)
        program.add_rows([AT_MOST_ONE])
        assert_refuted(program, [*TRIANGLE, AT_MOST_ONE])
        assert left[0].getNumRow() == len(TRIANGLE)
    finally:
        may_end.set()
        signal.signal(signal.SIGUSR1, handler)


def test_threads_that_come_and_go_lose_no_call(monkeypatch):
    monkeypatch.setattr(own_thread, "_IDLE_SECONDS", 1e-5)
    with ThreadPoolExecutor(3) as pool:
        answers = pool.map(lambda n: own_thread.on_own_thread(lambda: n), range(2000))
        assert list(answers) == list(range(2000))


PRELUDE = """
import os, threading
import highspy
from proofsat._structure.linear import Constraint, LinearProgram

def ours():
    program = LinearProgram()
    program.add_rows([Constraint({1: 1, 2: 1}, 2), Constraint({1: -1, 2: -1}, -1)])
    assert program.is_feasible(100) is False and program.multipliers() == {0: 1, 1: 1}

def theirs(threads, callback=None):
    highs = highspy.Highs()
    highs.setOptionValue("threads", threads)
    highs.setOptionValue("presolve", "off")
    xs = [highs.addBinary() for _ in range(25)]
    for k in (3, 5, 7):
        highs.addConstr(sum((11 + k * i * i % 37) * x for i, x in enumerate(xs)) <= 200)
    if callback:
        highs.cbMipInterrupt.subscribe(callback)
    for i in range(len(xs)):
        highs.changeColCost(i, -9 - i * i % 23)
    return highs.run().name == "kOk"
"""
IN_A_CALLBACK = """
calls = []
assert theirs({threads}, lambda event: calls.append(ours())) and calls
"""
FORKING = """
from proofsat._structure import own_thread
own_thread._IDLE_SECONDS = 100
ours()
child = os.fork()
assert threading.active_count() == 1
own_thread._IDLE_SECONDS = 0.01
ours()
assert not child or os.waitpid(child, 0)[1] == 0
"""
HOSTS = {
    "in a callback": IN_A_CALLBACK.format(threads=1),
    "in a callback, with two threads": IN_A_CALLBACK.format(threads=2),
    "it chooses its size later": "ours(); assert theirs(2); ours(); assert theirs(2)",
    "its scheduler stays": "assert theirs(1); ours(); assert not theirs(2)",
    **({"it forks": FORKING} if hasattr(os, "fork") else {}),
}


@pytest.mark.parametrize("host", HOSTS)
def test_the_host_is_not_disturbed(host):
    subprocess.run([sys.executable, "-c", PRELUDE + HOSTS[host]], check=True, timeout=120)


def test_work_that_highs_does_not_vouch_for_counts_as_none():
    assert count_of(new_highs(), "simplex_iteration_count") == 0
    unsure = SimpleNamespace(getInfoValue=lambda _: (SimpleNamespace(name="kWarning"), 2**30))
    assert count_of(unsure, "simplex_iteration_count") == 0
