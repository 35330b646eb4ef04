"""Each false claim about rules or their sums is refused."""

import pytest

from proofsat import CertificationError, FormulaError
from proofsat.logic import Problem, at_least, at_most
from proofsat.logic._effort import RuleEffort
from proofsat_checker._answers.gates import Gates
from proofsat_checker._answers.linear import LinearDialogue, Row, shortfall
from proofsat_checker._answers.record import Record
from proofsat_checker._formula.literals import packed
from proofsat_checker._logic.whole import Whole

ROWS = [Row({1: 1, 2: 1}, 1), Row({-1: 1, -2: 1}, 1), Row({1: 2}, 0)]


def dialogue():
    return LinearDialogue(Record(packed([1, 2, 0, -1, -2, 0]), 2), ROWS)


def test_a_true_sum_gives_its_clause():
    judge = dialogue()
    assert judge.rows[judge.offer_sum({0: 3}, [-1, -2])] == Row({1: 1, 2: 1}, 1)
    assert shortfall(ROWS, {0: 3}, [-1, -2]) == 3


@pytest.mark.parametrize(
    ("multipliers", "true", "why"),
    [
        ({0: 1}, [-1], "no contradiction"),
        ({0: 1, 1: 1}, [], "no contradiction"),
        ({}, [1], "no contradiction"),
        ({2: -1}, [1], "whole multipliers"),
        ({0: 0.5}, [-1, -2], "whole multipliers"),
        ({-3: 1}, [-1, -2], "known rows"),
        ({3: 1}, [], "known rows"),
        ({0: 1}, [-1, -2, 3], "stray"),
        ({0: 1}, [-1, 0, -2], "stray"),
    ],
)
def test_a_false_sum_is_refused(multipliers, true, why):
    with pytest.raises(CertificationError, match=why):
        dialogue().offer_sum(multipliers, true)


@pytest.mark.parametrize("ask", [Problem.solve, Problem.relax, lambda p: next(p.solutions())])
def test_a_solution_is_evaluated_on_the_expressions(monkeypatch, ask):
    monkeypatch.setattr(Gates, "threshold", lambda gates, row: gates.true())
    p = Problem()
    p.rule("too many", at_least(2, [p.var("a")]))
    with pytest.raises(CertificationError, match="breaks a rule"):
        ask(p)


def test_that_a_rule_is_needed_is_evaluated_on_the_expressions(monkeypatch):
    p = Problem()
    a = p.var("a")
    monkeypatch.setattr(Gates, "threshold", lambda gates, row: 1)
    p.rule("never", at_least(1, []))
    p.rule("not a", ~a)
    with pytest.raises(CertificationError, match="is needed"):
        p.explain()


def test_totals_must_clash(monkeypatch):
    p = Problem()
    x = [p.var(name) for name in "abc"]
    p.rule("two", at_least(2, x))
    p.rule("one", at_most(1, x))
    monkeypatch.setattr(RuleEffort, "find_sum", lambda effort, rows: {0: 1})
    with pytest.raises(CertificationError, match="do not clash"):
        p.explain()


@pytest.mark.parametrize(
    "use",
    [
        lambda p, x: p.var("a") & x,
        lambda p, x: p.require(x),
        lambda p, x: p.solve(x),
        lambda p, x: p.solve()[x],
    ],
)
def test_a_variable_of_another_problem_is_refused(use):
    p = Problem()
    p.var("a")
    with pytest.raises(FormulaError, match="another problem"):
        use(p, Problem().var("a"))


@pytest.mark.parametrize("ask", [Problem.solve, Problem.explain])
def test_a_problem_from_a_file_assumes_only_expressions(tmp_path, ask):
    (tmp_path / "f.cnf").write_text("p cnf 1 1\n1 0\n")
    with pytest.raises(TypeError, match="expected an expression, not the int"):
        ask(Problem.read(tmp_path / "f.cnf"), 1)


def test_a_variable_is_never_numbered_as_a_gate():
    p = Problem()
    whole = Whole(p._rules)
    with pytest.raises(CertificationError, match="no room"):
        whole.solve([p.var(number) for number in range(99)], lambda assumptions: None)
