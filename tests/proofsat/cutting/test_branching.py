"""Branch and bound on a linear program, against dynamic programming and brute force."""

import sys
from itertools import combinations, permutations
from random import Random

import pytest

from proofsat import Status
from proofsat._arguments.options import resolve_options
from proofsat._portfolio.branching import Branching
from proofsat._portfolio.cliques import add_cliques
from proofsat._portfolio.cutting import Cutting
from proofsat.logic import Problem, at_least, at_most, exactly
from proofsat.logic._effort import Groups
from proofsat_checker._interface import LinearDialogue, Record, Relaxer, RelaxerOffers, Row, packed


def no_poll():
    pass


def knapsack(seed, items, scale=1):
    """Each item that is left out costs its value. Also the least cost."""
    rng, p = Random(seed), Problem()
    sizes = [rng.randint(10, 60) for _ in range(items)]
    values = [(size + rng.randint(1, 20)) * scale for size in sizes]
    room = sum(sizes) // 2
    p.require(at_most(room, [p.var(item) for item in range(items)], sizes))
    best = [0] * (room + 1)
    for item, (size, value) in enumerate(zip(sizes, values, strict=True)):
        p.rule(item, p.var(item), value)
        best = [max(b, best[r - size] + value if r >= size else 0) for r, b in enumerate(best)]
    return p, sum(values) - best[room]


def branching_on(problem):
    relaxer = RelaxerOffers(Relaxer(Groups(problem._rules)))
    cutting = Cutting(relaxer.dialogue, relaxer.offer_solution, 10**6)
    return relaxer, Branching(cutting, dict(relaxer.costs))


def improve(relaxer, branching, ticks=10**9):
    relaxer.tighten()
    return relaxer.ask_within(None, lambda none: branching.run(none, ticks, no_poll))


@pytest.mark.parametrize("scale", [1, 2**40])
@pytest.mark.parametrize("seed", range(3))
def test_branching_alone_finds_and_proves_the_optimum(seed, scale):
    problem, least = knapsack(seed, 25, scale)
    relaxer, branching = branching_on(problem)
    while improve(relaxer, branching) is not Status.UNSAT:
        assert branching.root_cost <= least or relaxer.best().cost == least
    assert relaxer.best().cost == relaxer.lower_bound() == least
    assert branching.nodes > 0


@pytest.mark.parametrize("excess", [0, 1000])
def test_a_search_that_is_cut_short_keeps_the_bound_of_its_root_and_no_more(excess):
    problem, least = knapsack(0, 60)
    relaxer, branching = branching_on(problem)
    while not branching.root_cost:
        improve(relaxer, branching, 10_000)
    status = relaxer.ask_within(branching.root_cost - 1 + excess, branching.refute_below_root)
    assert (status is Status.UNSAT) == (not excess)
    assert excess or 0.98 * least < relaxer.lower_bound() == branching.root_cost
    assert relaxer.lower_bound() <= least


def matching(seed, size):
    """Also the cost of each solution. The program's optimum is whole."""
    rng, p, cells = Random(seed), Problem(), range(size)
    costs = [[rng.randint(1, 99) for _ in cells] for _ in cells]
    for i in cells:
        p.require(exactly(1, [p.var((i, j)) for j in cells]))
        p.require(exactly(1, [p.var((j, i)) for j in cells]))
        for j in cells:
            p.rule((i, j), ~p.var((i, j)), costs[i][j])
    return p, [sum(costs[i][j] for i, j in enumerate(order)) for order in permutations(cells)]


@pytest.mark.parametrize("seed", range(5))
def test_a_whole_optimum_of_equations_is_taken_at_once_whatever_the_phases(seed):
    problem, costs = matching(seed, 7)
    relaxer, branching = branching_on(problem)
    branching.cutting.engine.prefer(packed(relaxer.costs), True)
    improve(relaxer, branching)
    assert relaxer.best().cost == branching.root_cost == min(costs)
    assert improve(relaxer, branching) is Status.UNSAT


def exclusive(groups, size):
    sets = [range(1 + group * size, 1 + (group + 1) * size) for group in range(groups)]
    clauses = packed(lit for each in sets for a, b in combinations(each, 2) for lit in (-a, -b, 0))
    return Record(clauses, groups * size)


@pytest.mark.parametrize(("wanted", "status"), [(12, Status.SAT), (13, Status.UNSAT)])
def test_cliques_let_the_program_count_without_branching(wanted, status):
    dialogue = LinearDialogue(exclusive(12, 6), [Row(dict.fromkeys(range(1, 73), 1), wanted)])
    offers = dialogue.offers()
    branching = Branching(Cutting(offers, offers.offer_model), {})
    assert dialogue.ask(b"", lambda none: branching.run(none, 10**8, no_poll)).status is status
    assert status is Status.SAT or branching.nodes == 0


@pytest.mark.parametrize("seed", range(10))
def test_cliques_lose_no_independent_set(seed):
    rng = Random(seed)
    edges = {pair for pair in combinations(range(1, 10), 2) if rng.random() < 0.6}
    dialogue = LinearDialogue(Record(packed(lit for a, b in edges for lit in (-a, -b, 0)), 9))
    offers = dialogue.offers()
    cutting = Cutting(offers, offers.offer_model)
    cutting.begin(b"")
    add_cliques(cutting.engine)
    assert cutting.engine.counts()
    for chosen in (each for size in range(5) for each in combinations(range(1, 10), size)):
        answer = dialogue.ask(packed(chosen), lambda given: cutting.run(given, 10**7, no_poll))
        is_independent = edges.isdisjoint(combinations(chosen, 2))
        assert answer.status is (Status.SAT if is_independent else Status.UNSAT)


def test_without_highs_the_other_methods_answer(monkeypatch):
    monkeypatch.setitem(sys.modules, "highspy", None)
    problem, least = knapsack(0, 14)
    relaxer, branching = branching_on(problem)
    improve(relaxer, branching)
    assert branching.is_unavailable
    problem._options = resolve_options({"_structure_wait": 0, "_clausal": 0, "_cutting": 0})
    fix = problem.relax(timeout=60)
    assert (fix.cost, fix.optimal) == (least, True)
    problem = Problem()
    problem._options = resolve_options({"_structure_wait": 0, "_clausal": 0, "_cutting": 0})
    x = [problem.var(item) for item in range(8)]
    problem.require(at_least(4, x) & at_most(3, x))
    assert problem.solve(timeout=60).status is Status.UNSAT
