"""Cheapest relaxations, judged by trying every assignment."""

import io
import pickle
from itertools import combinations, product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import proofsat
from proofsat import FormulaError, OptionError, TimeLimitError
from proofsat._arguments.limits import Limits
from proofsat._cores import cheapest
from proofsat._cores.constraints import load_constraints
from proofsat._cores.effort import Effort
from proofsat_checker._interface import Relaxer
from tests.formulas import pigeons
from tests.oracles import satisfies

VARIABLES = (1, 2, 3, 5, 9, 2**31 - 1)
LITERALS = st.sampled_from([sign * var for var in VARIABLES for sign in (1, -1)])
CLAUSES = st.lists(LITERALS, min_size=1, max_size=3)
GROUPS = st.one_of(
    LITERALS.map(lambda lit: [[lit]]), st.lists(st.lists(LITERALS, max_size=3), max_size=3)
)
WEIGHTS = st.one_of(st.integers(0, 4), st.integers(1, 100), st.integers(2**63 - 2, 2**63))


def least_cost(weighted, hard, variables=VARIABLES):
    models = product(*([var, -var] for var in variables))
    costs = (
        sum(weight for group, weight in weighted if not satisfies(model, group))
        for model in models
        if satisfies(model, hard)
    )
    return min(costs, default=None)


def relaxed(weighted, hard):
    """The result, once its solution has been judged."""
    named = {f"rule {i}": group for i, (group, _) in enumerate(weighted)}
    weights = dict(zip(named, (weight for _, weight in weighted), strict=True))
    fix = proofsat.relax(named, weights=weights, hard=hard)
    if fix is not None:
        assert fix.certified
        assert satisfies(fix.solution, hard)
        assert fix.solution == sorted(fix.solution, key=abs)
        assert fix.members == [name for name in named if not satisfies(fix.solution, named[name])]
        assert fix.cost == sum(weights[name] for name in fix.members)
    return fix


def assert_cheapest(weighted, hard, variables=VARIABLES):
    fix, least = relaxed(weighted, hard), least_cost(weighted, hard, variables)
    assert (fix is None) == (least is None)
    assert fix is None or (fix.cost, fix.lower_bound, fix.optimal) == (least, least, True)


@settings(max_examples=150)
@given(st.lists(st.tuples(GROUPS, WEIGHTS), max_size=16), st.lists(CLAUSES, max_size=6))
def test_the_cost_is_the_least_of_any_assignment(weighted, hard):
    assert_cheapest(weighted, hard)


@settings(max_examples=60)
@given(st.lists(st.integers(1, 9), min_size=7, max_size=7), st.integers(2, 5), st.randoms())
def test_counts_of_many_constraints(weights, width, rng):
    variables = range(1, 8)
    hard = [list(clause) for clause in combinations(variables, width) if rng.random() < 0.9]
    assert_cheapest([([[-var]], weights[var - 1]) for var in variables], hard, variables)


@pytest.mark.parametrize("stop", [TimeLimitError, KeyboardInterrupt])
def test_stopping_at_any_question_gives_a_solution_and_a_true_bound(monkeypatch, stop):
    weighted = [([[-var]], var + 1) for var in range(1, 7)]
    hard = [list(clause) for clause in combinations(range(1, 7), 3)]
    least, ask, bounds = least_cost(weighted, hard, range(1, 7)), Relaxer.ask_without, set()

    def ask_or_stop(*arguments):
        if next(left, None) is None:
            raise stop
        return ask(*arguments)

    monkeypatch.setattr(Relaxer, "ask_without", ask_or_stop)
    left = iter(())
    with pytest.raises(stop):
        relaxed(weighted, hard)
    for questions in range(1, 60):
        left = iter(range(questions))
        fix = relaxed(weighted, hard)
        assert fix.lower_bound <= least <= fix.cost
        assert fix.optimal == (fix.lower_bound == fix.cost) == ("optimal=True" in repr(fix))
        bounds.add(fix.lower_bound)
    assert {0, least} < bounds


def test_a_timeout_ends_a_hard_search():
    fix = proofsat.relax(pigeons(14), timeout=0.3)
    assert fix.lower_bound <= 1 <= fix.cost
    with pytest.raises(TimeLimitError):
        proofsat.relax([[1]], timeout=0)


def test_a_good_solution_is_found_while_a_hard_question_is_open():
    def stop_at_the_optimum(cost):
        if cost == 1:
            raise KeyboardInterrupt

    effort = Effort(Limits(), {"_cutting": False, "_branching": False})
    groups = load_constraints(pigeons(14), (), False, effort.limits)
    fix = cheapest.cheapest(groups, effort, stop_at_the_optimum)
    assert (fix.lower_bound, fix.cost) == (0, 1)


def test_it_is_right_without_minimizing(monkeypatch):
    monkeypatch.setattr(Effort, "needs_structure", property(bool, lambda *_: None), raising=False)
    hard = [list(clause) for clause in combinations(VARIABLES, 3)]
    assert_cheapest([([[-var]], var) for var in VARIABLES], hard)


def test_weights_come_in_order_or_by_name():
    clauses = [[1], [-1], [-1]]
    assert proofsat.relax(clauses).members == [0]
    assert proofsat.relax(clauses, weights=iter([3, 1, 1])).members == [1, 2]
    fix = pickle.loads(pickle.dumps(proofsat.relax(clauses, weights={0: 3})))
    assert repr(fix) == "Relaxation(members=[1, 2], cost=2, optimal=True)"


@pytest.mark.parametrize(
    ("weights", "why"),
    [
        ([1, 2.0], "constraint 'b' takes a whole number of at least 0, not 2.0"),
        ({"a": -1}, "constraint 'a' takes a whole number of at least 0, not -1"),
        ({"c": 1}, "weight for 'c', but no such"),
        ({None: 1}, "weight for None, but no such"),
        ([1], "one weight: 2, not 1"),
        ({1, 2}, "a mapping or a list"),
        (3, "a mapping or a list"),
    ],
)
def test_bad_weights_are_named(weights, why):
    with pytest.raises(OptionError, match=why):
        proofsat.relax({"a": [[1]], "b": [[-1]]}, weights=weights)


def test_wcnf_is_taken_as_a_file_or_from_pysat():
    formulas = pytest.importorskip("pysat.formula")
    text = "3 3 0\n5 1 0\nh -1 -2 0\n4 2 0\n"
    wcnf = formulas.WCNF(from_string=text)
    for source in (lambda: io.StringIO(text), lambda: wcnf):
        assert proofsat.relax(source()).members == [2]
        assert proofsat.relax(source(), weights={2: 6}).members == [1]
        assert proofsat.relax(source(), hard=[[-3]]).cost == 7
        assert proofsat.unsat_core(source()).members == [1, 2]
    wcnf.append([4], weight=0.5)
    with pytest.raises(OptionError, match="constraint 3 takes a whole number"):
        proofsat.relax(wcnf)
    plus = formulas.WCNFPlus()
    plus.append([[1, 2], 1], is_atmost=True)
    with pytest.raises(FormulaError, match="cardinality"):
        proofsat.relax(plus)
