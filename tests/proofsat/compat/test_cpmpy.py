"""The CPMpy back end agrees with trying every value, and leaves OR-Tools working."""

import copy
import random
import subprocess
import sys
from fractions import Fraction
from itertools import product

import cpmpy as cp
import pytest
from cpmpy.exceptions import NotSupportedError
from cpmpy.solvers.solver_interface import ExitStatus
from cpmpy.tools.explain import mss_grow, mus, mus_native

import proofsat
from proofsat.compat.cpmpy import Solver


def random_model(seed):
    rng = random.Random(seed)
    x, y, z = (cp.intvar(low, low + rng.randint(0, 3)) for low in (-2, 0, 1))
    a, b = cp.boolvar(2)

    def atom():
        k, w = rng.randint(-1, 4), rng.randint(-3, 3)
        sums = [w * x + 2 * y - a <= k, x + y + z == k, x != y, z + 3 * b > k, a + b >= 1]
        others = [cp.AllDifferent(x, y, z), cp.max([x, y]) == z, abs(x) < z, x * y >= k, a, ~b]
        return rng.choice(sums + others)

    def constraint():
        p, q = atom(), atom()
        return rng.choice([p, ~p, p | q, p.implies(q), p == q])

    domains = [v >= v.lb for v in (x, y, z, a, b)]
    return [x, y, z, a, b], domains, [constraint() for _ in range(rng.randint(1, 5))]


def brute_force(variables, constraints):
    found = set()
    for values in product(*(range(v.lb, v.ub + 1) for v in variables)):
        for variable, value in zip(variables, values, strict=True):
            variable._value = bool(value) if variable.is_bool() else value
        if all(each.value() for each in constraints):
            found.add(values)
    return found


@pytest.mark.parametrize("seed", range(30))
def test_solutions_optima_and_cores_are_those_of_brute_force(seed):
    variables, domains, constraints = random_model(seed)
    expected, listed = brute_force(variables, constraints), []
    model = cp.Model(domains, constraints)
    model.solveAll("proofsat", display=lambda: listed.append(tuple(v.value() for v in variables)))
    assert sorted(listed) == sorted(expected)

    x, y, _, a, _ = variables
    (model.minimize if seed % 2 else model.maximize)(2 * x - y + 3 * a + 1)
    best = (min if seed % 2 else max)(
        (2 * s[0] - s[1] + 3 * s[3] + 1 for s in expected), default=None
    )
    assert model.solve("proofsat") == bool(expected)
    if expected:
        assert model.objective_value() == best
    else:
        for core in (
            mus(constraints, solver="proofsat"),
            mus_native(constraints, solver="proofsat"),
        ):
            assert not brute_force(variables, core)
            assert all(brute_force(variables, core[:i] + core[i + 1 :]) for i in range(len(core)))


def test_a_solver_grows_and_names_the_assumptions_that_failed():
    x, (low, high, idle) = cp.intvar(0, 500), cp.boolvar(3)
    solver = cp.SolverLookup.get("proofsat", cp.Model(low.implies(x < 7), high | (x > 300)))
    assert not solver.solve(assumptions=[idle, low, ~high])
    assert list(map(str, solver.get_core())) == [str(low), str(~high)]
    assert x.value() is None
    solver += x == 5
    assert solver.solve(assumptions=[low])
    assert (x.value(), high.value()) == (5, True)
    with pytest.raises(proofsat.StateError, match="unsatisfiable"):
        solver.get_core()


@pytest.mark.parametrize("seed", range(15))
def test_each_objective_replaces_the_last_and_goes_with_assumptions(seed):
    variables, domains, constraints = random_model(seed)
    x, y, z, a, b = variables
    solver = Solver(cp.Model(domains, constraints[:2]))
    for goal, defined, assumed in [
        (z // y, y != 0, []),
        (y + 2 * a, True, []),
        (cp.max([x, y]) - z, True, [a, ~b]),
        (x * y, True, [b]),
    ][y.ub == 0 :]:
        found = brute_force(variables, [*constraints[:2], *assumed, cp.BoolVal(True) & defined])
        values = []
        for point in found:
            for variable, value in zip(variables, point, strict=True):
                variable._value = bool(value) if variable.is_bool() else value
            values.append(goal.value())
        for aim, best in ((solver.maximize, max), (solver.minimize, min)):
            aim(goal)
            assert solver.solve(assumptions=assumed) == bool(found)
            assert solver.objective_value() == best(values, default=None)
            if assumed and not found:
                assert not brute_force(variables, [*constraints[:2], *solver.get_core()])


@pytest.mark.parametrize("seed", range(40))
def test_linear_constraints_on_two_integers(seed):
    rng = random.Random(seed)
    x, y = (cp.intvar(low := rng.randint(-4, 2), low + rng.randint(0, 5)) for _ in range(2))
    a, listed = cp.boolvar(), []
    total = rng.randint(-3, 3) * x + rng.randint(-3, 3) * rng.choice([x, y, y, y])
    k = rng.randint(-5, 5)
    pair = rng.choice([total <= k, total >= k, total == k, x + y == k, x < y])
    rules = [rng.choice([pair, a.implies(pair), a == pair]), *(v >= v.lb for v in (x, y, a))]
    cp.Model(rules).solveAll(
        "proofsat", display=lambda: listed.append((x.value(), y.value(), a.value()))
    )
    assert sorted(listed) == sorted(brute_force([x, y, a], rules))


def test_a_hint_spells_its_values_in_each_encoding_and_rules_nothing_out():
    direct, order, other, binary = (cp.intvar(2, high) for high in (9, 9, 9, 5000))
    a, hinted = cp.boolvar(), [5, 7, 3, 1234]
    solver = Solver(
        cp.Model((direct == 4) | (direct == 5), (order >= 6) | (order <= 3) | (order >= 8))
    )
    solver += [order > other, a | (binary > 9)]
    kinds = {type(each).__name__ for each in solver._encodings.values()}
    assert kinds == {"IntVarEncDirect", "IntVarEncOrder", "IntVarEncLog"}
    solver.solution_hint([[direct, order, other, binary], ~a], [hinted, True])
    problem = solver.native_model
    hints = [var if value else ~var for var, value in problem._hints.items()]
    solver.solution_hint([direct], [4])
    assert solver.solve()
    for hint in hints:
        problem.require(hint)
    assert solver.solve()
    assert [v.value() for v in (direct, order, other, binary, a)] == [*hinted, False]


def test_a_satisfiable_subset_is_grown():
    x = cp.intvar(0, 9)
    assert len(mss_grow([x > 5, x < 3, x != 4], solver="proofsat")) == 2


def short_roster():
    works = cp.boolvar((8, 7))
    return [cp.sum(row) <= 5 for row in works] + [cp.sum(day) >= 6 for day in works.T]


def test_a_roster_that_is_two_shifts_short_is_refuted_and_explained():
    rules = short_roster()
    model = cp.Model(rules)
    assert not model.solve("proofsat", time_limit=60)
    assert model.status().exitstatus is ExitStatus.UNSATISFIABLE
    assert len(mus(rules, solver="proofsat")) == len(mus_native(rules, solver="proofsat")) == 15


def test_a_time_limit_leaves_the_status_unknown():
    x, y = cp.intvar(0, 2**40, shape=2)
    model = cp.Model(short_roster(), 12345 * x - 54321 * y == 3)
    assert not model.solve("proofsat", time_limit=1e-9)
    assert model.status().exitstatus is ExitStatus.UNKNOWN


def test_what_is_not_supported_is_refused():
    x = cp.intvar(0, 3)
    solver = Solver(cp.Model(minimize=x))
    with pytest.raises(proofsat.OptionError, match="1 variables but 2 values"):
        solver.solution_hint([x], [1, 2])
    with pytest.raises(NotSupportedError, match="for variables"):
        solver.solution_hint([x + 1], [1])
    with pytest.raises(NotSupportedError, match="Boolean variable"):
        solver.solve(assumptions=[x > 1])


OURS = """
from proofsat._structure.linear import Constraint, LinearProgram
program = LinearProgram()
program.add_rows([Constraint({1: 1, 2: 1}, 3)])
assert program.is_feasible(100) is False
"""
THEIRS = """
import highspy
highs = highspy.Highs()
highs.setOptionValue("threads", 2)
highs.addVar(0, 1)
assert highs.run().name == "kOk"
from ortools.linear_solver import pywraplp
solver = pywraplp.Solver.CreateSolver("HIGHS")
solver.Maximize(solver.IntVar(0, 3, "x"))
assert solver.Solve() == solver.OPTIMAL
"""


@pytest.mark.parametrize("script", [OURS + THEIRS + OURS, THEIRS + OURS + THEIRS], ids=["a", "b"])
def test_highs_works_for_us_for_the_host_and_for_or_tools_in_one_process(script):
    subprocess.run([sys.executable, "-c", script], check=True, timeout=60)


@pytest.mark.parametrize(
    "make",
    [
        lambda a, b, x: cp.Model(a + b >= 1.5, ~a),
        lambda a, b, x: cp.Model(a.implies(x + 0.5 <= b)),
        lambda a, b, x: cp.Model(x >= Fraction(1, 2)),
        lambda a, b, x: cp.Model(x != float("nan")),
        lambda a, b, x: cp.Model(cp.Cumulative([x], [1.5], [x + 1], [1], 1)),
        lambda a, b, x: cp.Model(cp.ShortTable([x, a], [[1.5, "*"]])),
        lambda a, b, x: cp.Model(a, minimize=x + 0.5),
    ],
)
def test_a_number_that_is_not_whole_is_refused(make):
    with pytest.raises(NotSupportedError, match="not a whole number"):
        make(*cp.boolvar(2), cp.intvar(0, 5)).solve(solver="proofsat")


def test_a_whole_float_is_its_integer():
    a, b = cp.boolvar(2)
    assert not cp.Model(a + b >= 2.0, ~a).solve(solver="proofsat")


def test_one_name_is_one_variable_or_is_refused():
    first, second, wide = cp.boolvar(name="a"), cp.boolvar(name="a"), cp.intvar(0, 9, name="a")
    assert not Solver(cp.Model(first, ~second)).solve()
    unnamed = cp.boolvar()
    for ask in (
        lambda solver: solver.add(wide > 3),
        lambda solver: solver.minimize(wide),
        lambda solver: solver.solve(assumptions=[~copy.copy(unnamed)]),
    ):
        with pytest.raises(NotSupportedError, match="two variables are named"):
            ask(Solver(cp.Model(first, unnamed)))


@pytest.mark.parametrize("wanted", [(0, 5), (3, 4), (1, 2)])
@pytest.mark.parametrize("has_objective", [False, True])
def test_a_hint_that_is_a_solution_is_taken(wanted, has_objective):
    x = cp.boolvar(6)
    solver, values = Solver(cp.Model(cp.sum(x) == 2)), [place in wanted for place in range(6)]
    if has_objective:
        solver.minimize(cp.sum(x))
    solver.solution_hint(x, values)
    assert solver.solve()
    assert x.value().tolist() == values
