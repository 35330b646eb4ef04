"""What answers and explanations say, and that it is true."""

import pickle
import re
import warnings
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from proofsat import FormulaWarning
from proofsat.logic import Problem, _problem, at_least, at_most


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
    assert line in str(p.explain(p.var("wifi"))).splitlines()
    for query, typo in (p.solve, p.var("wfi")), (p.explain, ~p.var("wfi")):
        with pytest.warns(FormulaWarning, match="'wfi'.*nearest name is 'wifi'") as caught:
            query(typo)
        assert caught[0].filename == __file__
    p.require(p.var("wfi") | p.var("wifi"))
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        p.solve(p.var("wfi"))


@pytest.mark.parametrize(
    ("many", "few"),
    [
        (lambda x: at_least(3, x), lambda x: ~at_least(2, x)),
        (lambda x: ~at_most(2, x), lambda x: at_most(1, x)),
        (lambda x: at_most(1, [~each for each in x]), lambda x: at_most(1, x)),
        (lambda x: at_most(-3, x, weights=[-1] * 4), lambda x: at_most(1, x)),
    ],
)
def test_totals_however_the_counts_are_written(p, many, few):
    x = [*map(p.var, "abcd")]
    p.rule("many", many(x))
    assert str(p.explain(few(x))).endswith("\nThe given conditions allow at most 1.")
    p.rule("few", few(x))
    said = ["These need at least 3:", "  many", "Those allow at most 1:", "  few"]
    assert str(p.explain()).splitlines()[1:] == said


def test_no_requirements_are_blamed_if_there_are_none(p):
    assert "requirements" not in str(p.explain(p.var("a"), ~p.var("a")))


WEIGHTS = st.lists(st.integers(0, 3), min_size=5, max_size=5)
COUNTS = st.lists(st.tuples(WEIGHTS, st.integers(0, 2)), min_size=1, max_size=3)


@settings(max_examples=80)
@given(COUNTS, COUNTS, st.integers(0, 63))
def test_printed_totals_are_those_of_brute_force(demands, limits, negated):
    p, counts = Problem(), {}
    x = [*map(p.var, "abcde")]
    for place, (weights, slack) in enumerate(demands + limits):
        if place < len(demands):
            k = sum(weights) - slack
            forms, held = (at_least(k, x, weights), ~at_most(k - 1, x, weights)), range(k, 99)
        else:
            k = slack + 1
            forms, held = (at_most(k, x, weights), ~at_least(k + 1, x, weights)), range(k + 1)
        p.rule(f"r{place}", forms[negated >> place & 1])
        counts[f"r{place}"] = weights, held
    sides = re.fullmatch(r".*at least (-?\d+)(.*)at most (-?\d+)(.*)", str(p.explain()), re.DOTALL)
    if sides is None:
        return
    needers, allowers = (re.findall(r"(r\d)(?: \(counted (\d+))?", sides[n]) for n in (2, 4))
    assert int(sides[1]) > int(sides[3])
    for point in product([0, 1], repeat=5):
        value = {r: sum(w for w, on in zip(counts[r][0], point, strict=True) if on) for r in counts}
        total = sum(value[r] * int(times or 1) for r, times in needers)
        if all(value[r] in counts[r][1] for r, _ in needers):
            assert total >= int(sides[1])
        if all(value[r] in counts[r][1] for r, _ in allowers):
            assert total <= int(sides[3])
