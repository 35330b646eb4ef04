"""What answers and explanations say, and that it is true."""

import pickle
import warnings
from itertools import product

import pytest

from proofsat import FormulaWarning
from proofsat.logic import Problem, _problem, at_least


@pytest.fixture
def p():
    return Problem()


def test_a_refutation_shows_the_rules_that_clashed_then(p):
    a, b = p.var("a"), p.var("b")
    p.rule("either", a | b)
    p.rule("not b", ~b)
    answer = p.solve(~a)
    p.rule("later", a)
    p.require(a)
    with pytest.raises(AssertionError, match=r"clash=\['either', 'not b'\]"):
        assert answer
    assert "no rule" in repr(p.solve(~a))


def test_a_clash_that_is_slow_to_find_is_left_to_explain(p, monkeypatch):
    monkeypatch.setattr(_problem, "_SECONDS_FOR_REPR", 0)
    p.rule("never", at_least(1, []))
    assert "explain() tells" in repr(p.solve())
    assert not pickle.loads(pickle.dumps(p.solve()))


def test_a_solution_is_a_mapping(p):
    a = p.var("a")
    p.require(a & p.var("b"))
    (some,), whole, none = p.solutions(over=["a"]), p.solve(), p.solve(~a)
    p.var("later")
    assert (dict(some), some["b"], ("b", True) in some.items()) == ({"a": True}, True, False)
    for answer, key in product([some, whole, none], ["a", "b", "later", "typo", a]):
        assert (key in answer) == (key in list(answer))
    with pytest.raises(KeyError, match="no variable named 'typo'"):
        whole["typo"]
    assert none != Problem().solve() == Problem().solve()


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("p cnf 2 2\n-1 2 0\n-2 0\n", "  0 (line 3): ~wifi | 2"),
        ("p gcnf 2 3 7\n{7} -1 2 0\n{0} 1 0\n{7} -2 0\n", "  7 (lines 3, 5): (~wifi | 2) & ~2"),
        ("h -2 0\n4 -1 2 0\n", "  0 (line 3): ~wifi | 2"),
    ],
)
def test_a_file_has_lines_and_spellings(tmp_path, text, line):
    (tmp_path / "f").write_text("c 1 wifi\n" + text)
    p = Problem.read(tmp_path / "f")
    assert f"\n{line}, so 2\n" in str(p.explain(p.var("wifi")))
    for query, typo in (p.solve, p.var("wfi")), (p.explain, ~p.var("wfi")):
        with pytest.warns(FormulaWarning, match="'wfi'.*nearest name is 'wifi'") as caught:
            query(typo)
        assert caught[0].filename == __file__
    p.require(p.var("wfi") | p.var("wifi"))
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        p.solve(p.var("wfi"))


def test_no_requirements_are_blamed_if_there_are_none(p):
    assert "requirements" not in str(p.explain(p.var("a"), ~p.var("a")))
