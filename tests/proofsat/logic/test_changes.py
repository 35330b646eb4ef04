"""A problem that is changed and asked again. The fuzzer's sequences are in test_questions."""

import io
import pickle
import re
import sys
from itertools import combinations, product
from random import Random

import pytest

import proofsat
from bench.configurator import configurator
from proofsat import FormulaError, FormulaWarning, OptionError, StateError, TimeLimitError
from proofsat._portfolio.hybrid import Hybrid
from proofsat.logic import Problem, any_of, at_least, at_most
from proofsat_checker._front import progress


def read(text):
    return Problem.read(io.StringIO(text))


def test_a_named_requirement_is_blamed_but_never_dropped():
    p = Problem()
    a = p.var("a")
    p.require(a, "law")
    p.rule("wish", ~a, weight=9)
    assert p.explain().members == ["law", "wish"]
    assert [fix.members for fix in (p.relax(), *p.relaxations())] == [["wish"]] * 2
    assert (p.relax(~a), list(p.relaxations(~a))) == (None, [])
    with pytest.raises(FormulaError, match="named 'law' already"):
        p.rule("law", a)
    with pytest.raises(TypeError, match=re.escape("require(expression, name)")):
        p.require(a, ~a)


@pytest.mark.parametrize(
    ("text", "gone", "clash"),
    [
        ("p cnf 2 4\n1 0\n2 0\n-1 0\n-2 0\n", 0, ["1 (line 3): 2", "3 (line 5): ~2"]),
        (
            "p gcnf 2 4 9\n{7} 1 0\n{2} -1 0\n{9} 2 0\n{4} -2 0\n",
            2,
            ["4 (line 5): ~2", "9 (line 4): 2"],
        ),
        ("p wcnf 2 4 9\n1 1 0\n9 -1 0\n2 2 0\n3 -2 0\n", 0, ["1 (line 4): 2", "2 (line 5): ~2"]),
        ("p cnf 0 2\n0\n0\n", 0, ["1 (line 3)"]),
    ],
)
def test_the_other_rules_of_a_file_keep_their_names_and_lines(text, gone, clash, tmp_path):
    p = read(text)
    twin, before = p.copy(), p.explain()
    said = str(before)
    p.remove(gone)
    for each in (p, pickle.loads(pickle.dumps(p))):
        assert all(line in str(each.explain()) for line in clash)
        each.rule(gone, True)
    assert str(before) == said == str(twin.explain())
    p.explain().write_evidence(tmp_path)
    assert proofsat.check(tmp_path)


def test_a_removed_soft_constraint_no_longer_counts_against_the_top():
    p = read("soft: 4 ;\n[2] +1 x1 >= 1 ;\n[3] +1 x2 >= 1 ;\n+1 x1 +1 x2 = 0 ;\n")
    assert p.relax() is None
    p = pickle.loads(pickle.dumps(p))
    p.remove(0)
    assert p.relax().cost == 3


def test_an_unknown_name_is_refused_with_the_nearest():
    p = Problem()
    with pytest.raises(FormulaError, match=r"named 'budget'$"):
        p.remove("budget")
    p.rule("budget", True)
    p.rule("colour", True)
    with pytest.raises(FormulaError, match="the nearest name is 'budget'"):
        p.remove("budgte")


def two_of_four():
    p = Problem()
    x = [p.var(name) for name in "abcd"]
    p.require(at_most(2, x))
    for name, each, weight in zip("abcd", x, (0, 0, 2, 5), strict=True):
        p.rule(name, each, weight)
    return p


def test_fixes_are_of_the_problem_as_it_was_and_say_truly_which_are_cheapest(tmp_path):
    p = two_of_four()
    listing = p.relaxations()
    p.remove("a")
    p.require(False)
    fixes = pickle.loads(pickle.dumps(list(listing)))
    assert sorted(tuple(fix.members) for fix in fixes) == list(combinations("abcd", 2))
    assert [fix.cost for fix in fixes] == [0, 2, 2, 5, 5, 7]
    assert [(fix.lower_bound, fix.optimal) for fix in fixes] == [(0, True)] + [(0, False)] * 5
    with pytest.raises(StateError, match="keeps no evidence"):
        fixes[0].write_evidence(tmp_path)


def test_a_list_of_fixes_has_limits():
    with pytest.raises(OptionError, match="limit takes"):
        two_of_four().relaxations(limit=-1)
    with pytest.raises(TimeLimitError):
        next(two_of_four().relaxations(timeout=0))
    assert len(list(two_of_four().relaxations(limit=10**30))) == 6


def test_what_was_forced_is_not_searched_for_again(monkeypatch):
    p, searches, solve = Problem(), [], Hybrid.solve
    monkeypatch.setattr(Hybrid, "solve", lambda *given: searches.append(solve(*given)))
    a, b = p.var("a"), p.var("b")
    for number in range(30):
        p.rule(number, a.implies(p.var(number)))
    assert len(p.forced(a)) == 31
    with pytest.raises(StateError, match="no solution with what is assumed"):
        p.forced(a, ~a)
    p.rule("more", a | b)
    searches.clear()
    assert (len(p.forced(a, b)), len(searches)) == (32, 1)
    assert p.forced(b) == p.forced(b, jobs=2) == {"b": True}
    p.remove(7)
    assert 7 not in p.forced(a)


def test_a_configurator_forces_what_single_questions_say():
    p = configurator(0.6, Random(1))
    judge, picks = p.copy(), []
    for _ in range(4):
        forced = p.forced(*picks)
        picks.append(p.var(next(n for n in product(range(60), range(8)) if n not in forced)))
    for name in product(range(0, 60, 3), range(8)):
        values = [v for v in (True, False) if judge.solve(*picks[:-1], p.var(name).iff(v))]
        assert values == ([forced[name]] if name in forced else [True, False])


def test_two_variables_of_a_file_with_one_name_are_told_apart():
    p = read("c 1 x\nc 2 x\np cnf 2 2\n1 0\n-2 0\n")
    assert p.forced() == pickle.loads(pickle.dumps(p)).forced() == {"x": True, 2: False}
    with pytest.warns(FormulaWarning, match="variables 1 and 2 are both named 'x'.*its number"):
        assert p.solve(p.var("x"))


@pytest.mark.parametrize(
    ("ask", "shown"),
    [
        (lambda p, x, **on: p.forced(**on), "ticks of work"),
        (lambda p, x, **on: p.solve(**on), "ticks of work"),
        (lambda p, x, **on: list(p.solutions(**on)), "ticks of work"),
        (lambda p, x, **on: p.relax(~any_of(x[:3]), **on), r"best \d+, bound \d+"),
        (lambda p, x, **on: list(p.relaxations(~any_of(x[:3]), **on)), "best 2, bound 0"),
        (lambda p, x, **on: p.minimize(x, **on), "best [234], bound 0"),
        (lambda p, x, **on: p.maximize(x, **on), "best 2, bound 4"),
        (lambda p, x, **on: proofsat.relax([[1], [-1]], **on), "best 1, bound 0"),
    ],
)
def test_progress_is_drawn_if_asked_for_and_then_cleared(ask, shown, monkeypatch, capsys):
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    monkeypatch.setattr(progress, "REDRAW_SECONDS", 0)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    p = Problem()
    x = [p.var(name) for name in "abcd"]
    p.require(at_most(2, x))
    p.rule("two", at_least(2, x), 2)
    p.rule("free", True, 0)
    ask(p, x)
    assert capsys.readouterr().err == ""
    ask(p, x, progress=True)
    assert re.search(shown + r".* \r$", capsys.readouterr().err)
    with pytest.raises(OptionError, match="progress takes True or False"):
        ask(p, x, progress="no")
