"""Each false claim about rules or their sums is refused."""

from array import array

import pytest

from proofsat import CertificationError, FormulaError, Status, TimeLimitError
from proofsat.logic import Explanation, Problem, _account, at_least, at_most
from proofsat.logic._effort import Groups
from proofsat_checker._answers.linear import LinearDialogue
from proofsat_checker._answers.record import Record
from proofsat_checker._formula.literals import packed
from proofsat_checker._inference.sums import Row, shortfall
from proofsat_checker._logic.fixes import minimal_relaxations
from proofsat_checker._logic.steps import Statement
from proofsat_checker._logic.translation import Translation
from proofsat_checker._logic.whole import Whole

ROWS = [Row({1: 1, 2: 1}, 1), Row({-1: 1, -2: 1}, 1), Row({1: 2}, 0)]
TWO_OF_THREE = Row({1: 1, 2: 1, 3: 1}, 2)


@pytest.mark.parametrize(
    ("multipliers", "true", "short"),
    [({0: 3}, [-1, -2], 3), ({0: 1}, [-1], 0), ({0: 1, 1: 1}, [], 0), ({}, [1], 0)],
)
def test_a_sum_falls_short_only_if_it_cannot_hold(multipliers, true, short):
    assert shortfall(ROWS, multipliers, true) == short


@pytest.mark.parametrize("multipliers", [{2: -1}, {0: 0.5}, {-3: 1}, {3: 1}])
def test_a_false_sum_is_refused(multipliers):
    with pytest.raises(CertificationError, match="known rows with whole multipliers"):
        shortfall(ROWS, multipliers)


def refuted(assumed, blamed, row_id=1, steps=()):
    """The only row is number 1."""
    judge = LinearDialogue(Record(max_var=3), [TWO_OF_THREE])
    offers = judge.offers().row_offers()

    def search(assumptions):
        offers.hand_over(lambda kind, rows: 1)
        offers.add_steps(array("q", steps).tobytes())
        offers.offer_refutation(row_id, packed(blamed))

    return judge.ask(packed(assumed), search)


def test_a_row_that_cannot_hold_refutes_and_so_do_assumptions_that_clash():
    assert refuted([3, -2, -1], [-1, -2]).failed == (-2, -1)
    assert refuted([1, -1], [1, -1], row_id=0).status is Status.UNSAT


@pytest.mark.parametrize(
    ("offer", "why"),
    [
        (([-1, -2], [-1]), "can hold"),
        (([1, 2], [1, 2]), "can hold"),
        (([-1], [-1, -2]), "not assumed"),
        (([1], [1, -1]), "not assumed"),
        (([-1, -2], [-1, -2], 2), "not live"),
        (([-1, -2], [-1, -2], 1, (1, 1, -1)), "out of range"),
    ],
)
def test_a_false_refutation_by_rows_is_refused(offer, why):
    with pytest.raises(CertificationError, match=why):
        refuted(*offer)


def test_nothing_is_taken_from_a_search_after_one_of_its_steps_was_refused():
    judge = LinearDialogue(Record(max_var=1), [Row({1: 1}, 2)])
    offers = judge.offers().row_offers()
    offers.hand_over(lambda kind, rows: 1)
    offers.add_steps(array("q", [1, 7, 1]).tobytes())
    for _ in range(2):
        with pytest.raises(CertificationError, match="row 7 is not live"):
            judge.ask(b"", lambda assumptions: offers.offer_refutation(1, b""))


@pytest.mark.parametrize("weight", [1, 2**58, 2**70])
def test_a_model_must_meet_each_count_exactly(weight):
    judge = LinearDialogue(Record(max_var=3), [Row({1: weight, 2: weight, 3: 1}, 2 * weight + 1)])
    offer = judge.offers().offer_model
    assert offer(packed([1, 2, 3])).status is Status.SAT
    with pytest.raises(CertificationError, match="breaks a count"):
        offer(packed([1, 2, -3]))


def test_an_answer_from_aside_must_fit_the_question_that_is_open():
    judge = LinearDialogue(Record(packed([1, 0]), 3), [TWO_OF_THREE])

    def connect(aside):
        def search(assumptions):
            aside.hand_over(lambda clauses: 1)
            aside.offer_refutation(1, assumptions)
            judge.ask(b"", lambda none: None)

        return search

    judge.ask(packed([-1]), lambda assumptions: None)
    with pytest.raises(CertificationError, match="not assumed"):
        judge.offers().ask_aside(connect)


@pytest.mark.parametrize("ask", [Problem.solve, Problem.relax, lambda p: next(p.solutions())])
def test_a_solution_is_evaluated_on_the_expressions(monkeypatch, ask):
    monkeypatch.setattr(Translation, "_sides", lambda translation, count: [])
    p = Problem()
    p.rule("too many", at_least(2, [p.var("a")]))
    with pytest.raises(CertificationError, match="breaks a rule"):
        ask(p)


def test_that_a_rule_is_needed_is_evaluated_on_the_expressions(monkeypatch):
    p = Problem()
    a = p.var("a")
    monkeypatch.setattr(Translation, "_sides", lambda translation, count: [Row({1: 1}, 1)])
    p.rule("never", at_least(1, []))
    p.rule("not a", ~a)
    with pytest.raises(CertificationError, match="is needed"):
        p.explain()


def test_totals_must_clash(monkeypatch):
    p = Problem()
    x = [p.var(name) for name in "abc"]
    p.rule("two", at_least(2, x))
    p.rule("one", at_most(1, x))
    monkeypatch.setattr(_account, "find_sum", lambda limits, rows: {0: 1})
    with pytest.raises(CertificationError, match="do not clash"):
        str(p.explain())


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda steps, stray: steps[1:], "does not follow"),
        (lambda steps, stray: [steps[0]._replace(forced=[1, 3]), *steps[1:]], "does not follow"),
        (lambda steps, stray: [*steps[:-1], steps[-1]._replace(reasons=[])], "does not follow"),
        (lambda steps, stray: steps[:-1], "no contradiction"),
        (lambda steps, stray: [], "no contradiction"),
        (lambda steps, stray: [steps[-1]._replace(reasons=[stray])], "is no rule"),
    ],
)
def test_each_step_is_checked(monkeypatch, spoil, message):
    p, find_chain = Problem(), _account.find_chain
    a, b, _ = map(p.var, "abc")
    for name, rule in enumerate([a, a.implies(b), ~b]):
        p.rule(name, rule)
    stray = Statement(1, a & ~a)
    monkeypatch.setattr(_account, "find_chain", lambda *given: spoil(find_chain(*given), stray))
    with pytest.raises(CertificationError, match=message):
        str(p.explain())


@pytest.mark.parametrize("times", [0, 1, 2, 7])
def test_no_multipliers_widen_the_gap(monkeypatch, times):
    p = Problem()
    x = [p.var(name) for name in "abcd"]
    p.rule("four", at_least(4, x))
    p.rule("two", at_most(2, x))
    sums = [({0: times}, 1), ({0: times, 1: 3}, 2)]
    monkeypatch.setattr(_account, "find_limits", lambda rows, wanted: sums)
    assert str(p.explain()).endswith("at most 2 of the 4: 2 short.")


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


def test_a_fix_is_listed_only_once_it_is_shown_to_be_the_cheapest():
    p = Problem()
    p.rule("a", p.var("a"), weight=0)
    listing = minimal_relaxations(
        Groups(p._rules), lambda offers, unit: offers.offer_solution(packed([-1]))
    )
    with pytest.raises(CertificationError, match="next cheapest"):
        next(listing)


def test_a_list_of_fixes_does_not_end_because_the_search_gives_up():
    with pytest.raises(TimeLimitError):
        next(minimal_relaxations(Groups(Problem()._rules), lambda offers, unit: None), None)


def test_a_nearby_solution_must_keep_what_is_assumed():
    p = Problem()
    a, b = p.var("a"), p.var("b")
    whole = Whole(p._rules)
    with pytest.raises(CertificationError, match="breaks a rule"):
        whole.forced(
            [1, 2],
            [a & b],
            lambda assumed: whole.offers().offer_model(packed([1, 2]) + assumed),
            lambda *given: [packed([-1, -2])],
        )


def test_what_an_assumption_forced_is_free_without_it():
    p = Problem()
    p.require(p.var("a").implies(p.var("b")))
    assert p.forced(p.var("a")) == {"a": True, "b": True}
    assert p.forced(p.var("a") | p.var("b") | p.var("c"), ~p.var("c")) == {"b": True, "c": False}
    assert p.forced() == {}


def test_a_solution_is_evaluated_on_rules_that_came_after_a_question(monkeypatch):
    monkeypatch.setattr(Translation, "_sides", lambda translation, count: [])
    p = Problem()
    assert p.solve()
    p.rule("too many", at_least(2, [p.var("a")]))
    with pytest.raises(CertificationError, match="breaks a rule"):
        p.solve()


def test_a_core_explains_only_its_own_rules():
    first, second = Problem(), Problem()
    for p in first, second:
        p.rule("never", p.var("a") & ~p.var("a"))
    with pytest.raises(CertificationError, match="of other rules"):
        Explanation(first.explain()._rules, second.explain())
