"""Each question of a `Problem`: against brute force, without HiGHS, and when it is cut short."""

import gc
import multiprocessing
import signal
import sys
from itertools import combinations, count
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from proofsat import Error, StateError, Status, TimeLimitError
from proofsat._parallel import fork_map
from proofsat.logic import Problem, all_of, any_of, at_least, at_most
from proofsat_fuzz._modes.logic.questions import converse

CLAUSES = st.lists(st.lists(st.integers(-6, 6).filter(bool), max_size=4), min_size=4, max_size=14)
QUESTIONS = {
    "solve": Problem.solve,
    "explain": Problem.explain,
    "relax": Problem.relax,
    "maximize": lambda p, **limits: p.maximize([p.var((0, 0))], **limits),
    "forced": Problem.forced,
    "solutions": lambda p, **limits: list(p.solutions(**limits)),
}


@pytest.mark.parametrize("options", [{}, {"_structure_wait": 0}])
@settings(max_examples=60)
@given(CLAUSES, st.integers(0, 2**32))
def test_every_answer_is_that_of_brute_force(options, clauses, seed):
    converse(clauses, Random(seed), options, None)


def test_without_highs_the_answers_are_the_same(monkeypatch):
    monkeypatch.setitem(sys.modules, "highspy", None)
    for seed in range(30):
        converse([[lit] for lit in range(1, 9)], Random(seed), {"_structure_wait": 0}, None)


@pytest.fixture
def hard():
    """Pigeons in clauses, which take for ever with the reasoning about structure off."""
    p = Problem()
    p._options |= dict.fromkeys(("counting", "symmetry", "factor", "_cutting", "_branching"), 0)
    for bird in range(16):
        p.rule(bird, any_of(p.var((bird, hole)) for hole in range(15)))
    for hole in range(15):
        for one, other in combinations(range(16), 2):
            p.require(~p.var((one, hole)) | ~p.var((other, hole)))
    return p


def assert_still_answers(p):
    assert p.solve(p.var((0, 0)), p.var((1, 0))).status is Status.UNSAT


@pytest.mark.parametrize("name", QUESTIONS)
def test_a_timeout_claims_nothing(hard, name):
    if name == "solve":
        answer = hard.solve(timeout=0.05)
        assert (answer.status, answer.certified) == (Status.UNKNOWN, False)
    elif name == "relax":
        fix = hard.relax(timeout=2)
        assert (fix.optimal, fix.lower_bound, fix.cost) == (False, 0, len(fix.members))
    else:
        with pytest.raises(TimeLimitError):
            QUESTIONS[name](hard, timeout=0.05)
    assert_still_answers(hard)


@pytest.mark.parametrize("name", QUESTIONS)
def test_ctrl_c_stops_a_search(hard, name):
    before = signal.signal(signal.SIGVTALRM, signal.default_int_handler)
    callbacks, gc.callbacks[:] = list(gc.callbacks), []  # Hypothesis's could swallow the signal
    signal.setitimer(signal.ITIMER_VIRTUAL, 0.3 if name == "relax" else 0.1)
    try:
        if name == "relax":
            assert not hard.relax().optimal
        else:
            with pytest.raises(KeyboardInterrupt):
                QUESTIONS[name](hard)
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)
        gc.callbacks[:] = callbacks
    assert_still_answers(hard)


def test_an_optimum_that_is_cut_short_has_a_solution_and_a_bound(hard):
    p = Problem()
    p._options = hard._options
    placed = [any_of(p.var((bird, hole)) for hole in range(15)) for bird in range(16)]
    for hole in range(15):
        for one, other in combinations(range(16), 2):
            p.require(~p.var((one, hole)) | ~p.var((other, hole)))
    best = p.maximize(placed, [3] * 16, timeout=2)
    assert best.value == 3 * sum(best.solution[each] for each in placed) <= 45 <= best.bound
    assert (best.certified, best.optimal) == (True, best.value == best.bound)


@pytest.mark.parametrize("call", [Problem.minimize, Problem.maximize])
@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (lambda a, b: (), "needs items"),
        (lambda a, b: (a,), "takes a list"),
        (lambda a, b: (["a"],), "expected an expression"),
        (lambda a, b: ([a, a == b],), "expected an expression"),
        (lambda a, b: ([Problem().var("a")],), "another problem"),
        (lambda a, b: ([a, b], [1]), "2 items but 1 weights"),
        (lambda a, b: ([a, b], []), "2 items but 0 weights"),
        (lambda a, b: ([a, b], [1, 0.5]), "must be an integer"),
        (lambda a, b: ([a, b], {a: 1, b: 2}), "weights as a list"),
        (lambda a, b: ({a, b}, [1, 2]), "no order"),
        (lambda a, b: ({a: 1, b: 2},), "would ignore"),
        (lambda a, b: ([a], None, b), "takes a list"),
        (lambda a, b: ([a], None, {b: False}), "would ignore"),
        (lambda a, b: ([a], None, (), -1), "timeout takes"),
    ],
)
def test_a_mistake_in_an_objective_is_named_and_does_no_harm(call, arguments, cause):
    p = Problem()
    a, b = p.var("a"), p.var("b")
    p.rule("one", a ^ b)
    with pytest.raises(Error, match=cause):
        call(p, *arguments(a, b))
    assert call(p, [a, b]).value == 1


def interrupted_at(line, work, *arguments):
    """Whether the work got as far as so many lines of the translation."""
    lines = count()

    def trace(frame, event, argument):
        if not frame.f_code.co_filename.endswith(("gates.py", "translation.py", "whole.py")):
            return None
        if event == "line" and next(lines) == line:
            raise KeyboardInterrupt
        return trace

    before = sys.gettrace()
    sys.settrace(trace)
    try:
        work(*arguments)
    except KeyboardInterrupt:
        return True
    finally:
        sys.settrace(before)
    return False


def test_ctrl_c_at_any_line_of_the_translation_leaves_the_problem_whole():
    for line in count():
        p = Problem()
        a, b = p.var("a"), p.var("b")
        expression = at_least(1, [a ^ b])
        was_interrupted = interrupted_at(line, p.solve, expression)
        p.require(expression)
        assert (bool(p.solve(a)), bool(p.solve(a, b)), bool(p.solve(~a, ~b))) == (
            True,
            False,
            False,
        )
        assert sorted((s[a], s[b]) for s in p.solutions()) == [(False, True), (True, False)]
        if not was_interrupted:
            break
    assert line > 50


def test_a_listing_is_of_the_problem_as_it_was():
    p = Problem()
    a, b = p.var("a"), p.var("b")
    found = p.solutions()
    p.require(a & b & p.var("c"))
    assert [list(solution) for solution in found] == [["a", "b"]] * 4


@pytest.mark.parametrize("shape", ["deep", "wide"])
def test_size_meets_no_recursion_limit(shape):
    p = Problem()
    a, b = p.var("a"), p.var("b")
    if shape == "deep":
        large = a
        for _ in range(50_000):
            large = ~(large & b)
    else:
        large = all_of([at_most(50_000, [~a, b] * 50_000), *[a] * 100_000])
    assert len(repr(large)) > 200_000
    p.rule("large", large, weight=2)
    p.require(b)
    assert p.solve()[large]
    assert p.forced() == {"a": True, "b": True}
    assert len(list(p.solutions())) == 1
    p.rule("small", ~a)
    assert p.explain().members == ["large", "small"]
    assert p.relax().members == ["small"]


@pytest.mark.parametrize("start_method", ["fork", "spawn"])
def test_jobs_find_the_same_forced_variables(monkeypatch, start_method):
    monkeypatch.setattr(fork_map, "CONTEXT", multiprocessing.get_context(start_method))
    problem, names = Problem(), [object() for _ in range(7)]
    x = [problem.var(name) for name in names]
    problem.require(at_least(2, x[:2]) & x[1].implies(~x[4]) & (x[5] | x[6]))
    expected = [(names[0], True), (names[1], True), (names[4], False)]
    assert list(problem.forced(jobs=3).items()) == list(problem.forced().items()) == expected
    with pytest.raises(TimeLimitError):
        problem.forced(jobs=2, timeout=0)
    problem.require(x[4])
    with pytest.raises(StateError, match="no solution"):
        problem.forced(jobs=2)
