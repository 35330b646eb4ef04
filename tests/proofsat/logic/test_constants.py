"""True and False stand for expressions, but what `==` and `!=` give does not."""

import operator
import re
from itertools import product
from unittest.mock import ANY

import numpy as np
import pytest

from proofsat.logic import ExpressionError, Problem, at_least, exactly

TRUTHS = [True, False, np.True_, np.False_]


@pytest.mark.parametrize("truth", TRUTHS)
def test_they_stand_on_either_side_of_an_operator(truth):
    p = Problem()
    a = p.var("a")
    for op, answer in product((operator.and_, operator.or_, operator.xor), p.solutions()):
        assert answer[op(a, truth)] == answer[op(truth, a)] == op(answer[a], bool(truth))
        assert answer[truth] == answer[a.iff(a).implies(truth)] == truth


@pytest.mark.parametrize("truth", TRUTHS)
def test_they_stand_in_every_call(truth, tmp_path):
    p = Problem()
    a = p.var("a")
    assert bool(p.solve(truth)) == (p.explain(truth) is None) == bool(p.relax(truth)) == truth
    assert len(list(p.solutions([truth], [truth]))) == len(list(p.relaxations(truth))) == truth
    assert p.forced(exactly(1, [a, truth])) == {"a": not truth}
    best = p.maximize([a, truth], [2, 3], given=[True])
    best.write_evidence(tmp_path)
    assert best.value == 2 + 3 * truth
    p.rule("rule", truth)
    assert p.relax().cost == (not truth)
    p.require(truth)
    assert (p.relax() is not None) == truth


def test_a_variable_may_still_be_named_true():
    p = Problem()
    p.require(~p.var(True))
    assert dict(p.solve()) == {True: False}


@pytest.mark.parametrize("compare", [operator.eq, operator.ne])
@pytest.mark.parametrize("other", [lambda a: a, lambda a: ~a, lambda a: 1, lambda a: np.True_])
@pytest.mark.parametrize(
    "use",
    [
        lambda p, a, said: p.rule("x", said),
        lambda p, a, said: p.require(said),
        lambda p, a, said: p.solve(said),
        lambda p, a, said: p.solve()[said],
        lambda p, a, said: p.solutions([said]),
        lambda p, a, said: said & a,
        lambda p, a, said: at_least(1, [a, said]),
    ],
)
def test_a_comparison_is_refused_with_advice(compare, other, use):
    p = Problem()
    a = p.var("a")
    with pytest.raises(ExpressionError, match=re.escape("a.iff(b) for a == b, and a ^ b for")):
        use(p, a, compare(a, other(a)))


def test_a_comparison_still_tells_whether_two_are_the_same():
    p = Problem()
    a, b = p.var("a"), p.var("b")
    assert [a == p.var("a"), a == b, a != b, a == "a", a == ANY] == [True, False, True, False, True]
    assert (repr(a == b), [a, b].index(b), {a: 1}[a], hash(a)) == (
        "False",
        1,
        1,
        object.__hash__(a),
    )
    with pytest.raises(ExpressionError, match="must be an integer"):
        at_least(a == b, [a])


def test_two_names_suggest_the_tuple():
    with pytest.raises(TypeError, match=re.escape("var(('Ann', 'Mon'))")):
        Problem().var("Ann", "Mon")
