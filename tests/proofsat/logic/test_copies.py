"""Copies and pickles of problems, expressions and answers."""

import copy
import gc
import io
import pickle
import subprocess
import sys

import pytest

from proofsat import FormulaError
from proofsat.logic import Problem, all_of, at_most
from proofsat_checker._logic import expression


def repickled(thing):
    return pickle.loads(pickle.dumps(thing))


WAYS = pytest.mark.parametrize("twin_of", [Problem.copy, copy.copy, copy.deepcopy, repickled])


class Menu(Problem):
    def __init__(self):
        super().__init__()
        self.dishes = [self.var("soup")]


@WAYS
def test_a_copy_is_independent(twin_of):
    p = Problem.read(io.StringIO("c 1 x\np gcnf 3 2 4\n{0} 1 2 0\n{4} -2 3 0\n"))
    x, y = p.var("x"), p.var("y")
    p.rule("not both", at_most(1, [x, y]), weight=3)
    assert p.solve(x)
    q = twin_of(p)
    q.require(y & ~q.var(3))
    p.rule("mine", x)
    q.rule("mine", q.var("z"))
    assert p.forced() == {"x": True, "y": False}
    assert (q.explain().members, q.relax().members) == ([4, "not both"], [4])
    assert "z" not in p.solve()
    assert p.solve(q.var("z") & p.var("w"))["z"]


@pytest.mark.parametrize("twin_of", [copy.copy, copy.deepcopy, repickled])
def test_a_copied_expression_is_the_same_one(twin_of):
    deep = x = Problem().var("x")
    for _ in range(3000):
        deep = ~deep | all_of([])
    assert twin_of(x) is x
    assert twin_of(deep) is deep


@pytest.mark.parametrize("twin_of", [copy.deepcopy, repickled])
def test_a_subclass_keeps_its_own(twin_of):
    menu = Menu()
    twin = twin_of(menu)
    assert (type(twin), twin.dishes, twin.dishes is menu.dishes) == (Menu, menu.dishes, False)


def test_answers_in_another_process():
    p = Problem()
    for number in range(50):
        p.var(number)
    x, y = p.var("x"), p.var("y")
    p.rule("x alone", x & ~y)
    script = """if True:
        import pickle, sys
        (s, x, y), p, why = map(pickle.loads, pickle.load(sys.stdin.buffer))
        print(s[~y], s[x & y], s["x"], bool(p.solve(y)), why.members, p.var("x") is x)
    """
    sent = pickle.dumps([*map(pickle.dumps, [(p.solve(), x, y), p, p.explain(y)])])
    said = subprocess.check_output([sys.executable, "-c", script], input=sent)
    assert said.strip() == b"True False True False ['x alone'] True"


def test_a_later_version_is_refused(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(expression, "PICKLE_VERSION", 99)
        stored = pickle.dumps(Problem())
    with pytest.raises(FormulaError, match="version 99"):
        pickle.loads(stored)


def test_variables_that_come_late_are_not_taken_for_gates():
    p = Problem()
    p.require(~(p.var("a") & p.var("b")) ^ p.var("b"))
    first = p.solve()
    for number in range(300):
        assert p.solve(p.var(number), ~p.var(number + 1))
        assert not first[number]


def test_unused_variables_of_a_file_take_no_room():
    p = Problem.read(io.StringIO("p cnf 1000000000 1\n-7 0\n"))
    answer = p.solve(p.var(999_999_999))
    assert (len(answer), answer[7], answer[999_999_999]) == (10**9, False, True)


def test_collecting_a_problem_runs_no_python_that_could_swallow_ctrl_c():
    gc.collect()
    Problem().var("a")
    calls, callbacks, gc.callbacks[:] = [], list(gc.callbacks), []
    sys.setprofile(lambda frame, event, _: event == "call" and calls.append(frame.f_code))
    try:
        freed = gc.collect()
    finally:
        sys.setprofile(None)
        gc.callbacks[:] = callbacks
    assert freed
    assert not calls
