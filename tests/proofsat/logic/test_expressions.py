"""How expressions and answers are shared and shown, and how mistakes are met."""

from random import Random

import pytest

from proofsat import Error, logic
from proofsat.logic import Problem, all_of, any_of, at_least, at_most, exactly
from proofsat_fuzz._modes.logic.terms import draw_term, variable


def test_what_is_printed_evaluates_to_the_same_object():
    p, rng = Problem(), Random(0)
    names = {name: p.var(name) for name in "abc"}
    atoms = [variable(each, place) for place, each in enumerate(names.values())]
    for _ in range(300):
        expression = draw_term(rng, atoms, 4).expression
        assert eval(repr(expression), vars(logic) | names) is expression


def test_shared_parts_are_translated_once():
    p = Problem()
    doubled, b = p.var("a"), p.var("b")
    for _ in range(200):
        doubled = (doubled & b) | (doubled & ~b)
    p.require(doubled)
    assert p.forced() == {"a": True}


@pytest.mark.parametrize(
    ("mistake", "said"),
    [
        (lambda p, a: 1 if a else 0, "neither true nor false"),
        (lambda p, a: a and a, "neither true nor false"),
        (lambda p, a: not a, "neither true nor false"),
        (lambda p, a: a + a, "at_most"),
        (lambda p, a: sum([a, a]) <= 1, "at_least"),
        (lambda p, a: 2 * a, "weights="),
        (lambda p, a: a >> a, "implies"),
        (lambda p, a: a < ~a, "implies"),
        (lambda p, a: a | Problem().var("a"), "another problem"),
        (lambda p, a: p.rule("taken", ~a), "named 'taken' already"),
        (lambda p, a: p.rule("new", a, weight=0.5), "must be an integer"),
        (lambda p, a: p.rule("new", a, weight=-1), "negative"),
        (lambda p, a: p.rule("new", a == ~a), "a.iff"),
        (lambda p, a: at_most(1, [a], weights=[1.0]), "must be an integer"),
        (lambda p, a: at_most(1, [a], weights=[1, 2]), "1 items but 2 weights"),
        (lambda p, a: at_most(9, [a, ~a], weights={0: 7, 1: 5}), "a list in the order"),
        (lambda p, a: at_most(9, [a], weights={a: 7}), "a list in the order"),
        (lambda p, a: at_most(9, [a, ~a], weights={0: 7, 1: 5}.keys()), "a list in the order"),
        (lambda p, a: at_most(9, [a, ~a], weights={7, 5}), "a list in the order"),
        (lambda p, a: at_most(9, [a, ~a], weights=b"75"), "a list in the order"),
        (lambda p, a: at_most(9, [a], weights=7), "a list in the order"),
        (lambda p, a: at_most(9, {a, ~a}, weights=[7, 5]), "no order"),
        (lambda p, a: at_most(9, {a: 7, ~a: 5}), r"weights=list\(d.values"),
        (lambda p, a: all_of({a: False}), "truth values"),
        (lambda p, a: p.solutions({"a": True}), "takes a list"),
        (lambda p, a: exactly([a], 1), "must be an integer"),
        (lambda p, a: any_of(a), "takes a list"),
        (lambda p, a: all_of([a, 1]), "not the int"),
        (lambda p, a: p.solve([a]), "not the list"),
        (lambda p, a: p.explain("a"), "not the str"),
        (lambda p, a: p.var(a), "an expression already"),
        (lambda p, a: p.solutions("a"), "takes a list"),
        (lambda p, a: p.solutions(a), "takes a list"),
        (lambda p, a: p.solutions(["b"]), "no variable named"),
        (lambda p, a: p.solve(~a)[a], "UNSAT"),
    ],
)
def test_a_mistake_raises_at_once_and_changes_nothing(mistake, said):
    p = Problem()
    a = p.var("a")
    p.rule("taken", a)
    with pytest.raises(Error, match=said):
        mistake(p, a)
    p.rule("new", a)
    assert [dict(solution) for solution in p.solutions()] == [{"a": True}]


@pytest.fixture
def short():
    p = Problem()
    for day in ("mon", "tue"):
        p.rule(("cover", day), at_least(2, [p.var((who, day)) for who in "abc"]))
    for who in "abc":
        p.rule(f"<{who}> rests", at_most(1, [p.var((who, day)) for day in ("mon", "tue")]))
    return p


def test_an_explanation_gives_its_rules_and_true_totals(short):
    assert str(short.explain()).splitlines() == [
        "These 5 rules cannot all hold.",
        "These need at least 4:",
        "  2  cover mon",
        "  2  cover tue",
        "Those allow at most 3:",
        *(f"  1  <{who}> rests" for who in "abc"),
        "All the rules together allow at most 3 of the 4: 1 short.",
    ]


def test_its_table_escapes_the_names(short):
    html = short.explain()._repr_html_()
    assert (html.count("<td"), html.count("<th"), html.count("&gt; rests")) == (5, 3, 3)


def test_a_failed_assert_shows_the_core_or_the_counterexample(short):
    with pytest.raises(AssertionError, match="cover"):
        assert short.explain() is None
    p = Problem()
    with pytest.raises(AssertionError, match=r"true=\['wifi'"):
        assert not p.solve(p.var("wifi"))


def test_items_may_be_a_set_or_a_mapping_to_labels():
    x, y = map(Problem().var, "xy")
    assert at_most(1, {x}) is at_most(1, [x])
    assert at_most(9, {x: "tea", y: "cake"}, {x: 7, y: 5}.values()) is at_most(9, [x, y], [7, 5])
