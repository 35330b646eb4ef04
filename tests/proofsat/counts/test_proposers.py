"""What the proposers return is judged against the truth table."""

import itertools
import random
import sys
import threading
from contextlib import suppress

import pytest

from proofsat._counts.local_search import FreshStarts, LocalSearch
from proofsat._counts.neighbourhoods import Neighbourhoods
from proofsat._counts.program import Program
from proofsat._structure.integer import Inequality, cheapest_whole
from proofsat_checker._interface import Row, packed, unpacked

PROPOSERS = [LocalSearch, Neighbourhoods]


def go_on():
    pass


def some_literals(rng, last_var, most):
    return [rng.choice([-1, 1]) * rng.randint(1, last_var) for _ in range(rng.randint(1, most))]


def random_program(rng, scale, has_costs):
    """A clause may repeat a literal, and a row or the costs may hold both signs of a variable."""
    last_var = rng.randint(1, 7)

    def weighed():
        return {lit: rng.randint(1, 9 * scale) for lit in some_literals(rng, last_var, 6)}

    clauses = [some_literals(rng, last_var, 4) for _ in range(rng.randint(0, 5))]
    sums = [weighed() for _ in range(rng.randint(0, 3))]
    rows = [Row(w, rng.randint(-1, sum(w.values()) * 2 // 3)) for w in sums]
    costs = weighed() if has_costs else {}
    flat = packed(lit for clause in clauses for lit in (*clause, 0))
    solutions = {
        packed(model): sum(costs.get(lit, 0) for lit in model)
        for model in itertools.product(*((-var, var) for var in range(1, last_var + 1)))
        if all(set(clause) & set(model) for clause in clauses)
        and all(sum(row.weights.get(lit, 0) for lit in model) >= row.bound for row in rows)
    }
    return Program(flat, rows, costs, last_var), solutions


def agreeing(solutions, assumptions):
    return {m: cost for m, cost in solutions.items() if set(assumptions) <= set(unpacked(m))}


@pytest.mark.parametrize("proposer", PROPOSERS)
@pytest.mark.parametrize("scale", [1, 10**30])
@pytest.mark.parametrize("seed", range(25))
def test_each_proposal_is_cheaper_and_the_last_is_cheapest(proposer, scale, seed):
    rng = random.Random(seed)
    program, solutions = random_program(rng, scale, has_costs=True)
    assumptions = some_literals(rng, program.last_var, 2)[1:]
    solutions = agreeing(solutions, assumptions)
    search, best = proposer(program, seed), rng.choice([None, *list(solutions)[:1]])
    while (found := search.improve(best, packed(assumptions), 30_000, go_on)) is not None:
        assert found in solutions
        assert best is None or solutions[found] < solutions[best]
        best = found
    assert solutions.get(best) == min(solutions.values(), default=None)


@pytest.mark.parametrize("proposer", PROPOSERS)
@pytest.mark.parametrize("seed", range(25))
def test_without_costs_it_follows_changing_assumptions(proposer, seed):
    rng = random.Random(seed)
    program, solutions = random_program(rng, 1, has_costs=False)
    search, last = proposer(program, seed), None
    for _ in range(6):
        assumptions = some_literals(rng, program.last_var, 3)
        found = search.improve(last, packed(assumptions), 5000, go_on)
        assert found in (agreeing(solutions, assumptions) or [None])
        last = found or last


@pytest.mark.parametrize("seed", range(10))
def test_fresh_starts_keep_the_assumptions_and_propose_only_what_is_cheaper(seed):
    rng = random.Random(seed)
    program, solutions = random_program(rng, 1, has_costs=True)
    assumptions = some_literals(rng, program.last_var, 1)
    solutions = agreeing(solutions, assumptions)
    search, best = FreshStarts(program, seed), None
    while search.ticks < 5_000_000:  # into its third run
        if found := search.improve(best, packed(assumptions), 500_000, go_on):
            assert solutions[found] < solutions.get(best, float("inf"))
            best = found
        search.ticks += 500_000
    assert solutions.get(best) == min(solutions.values(), default=None)


def assignment(size, seed):
    """Each worker gets one job. Only the planted matching is free."""
    rng = random.Random(seed)
    grid = [range(i * size + 1, (i + 1) * size + 1) for i in range(size)]
    lines = [*grid, *zip(*grid, strict=True)]
    rows = [Row({-var: 1 for var in line}, size - 1) for line in lines]
    planted = {line[job] for line, job in zip(grid, rng.sample(range(size), size), strict=True)}
    costs = {var: rng.randint(1, 50) for line in grid for var in line if var not in planted}
    clauses = packed(lit for line in lines for lit in (*line, 0))

    def model(true):
        return packed(var if var in true else -var for var in range(1, size * size + 1))

    diagonal = {line[i] for i, line in enumerate(grid)}
    return Program(clauses, rows, costs, size * size), model(diagonal), model(planted)


def descent(search, best, goal):
    steps = []
    while best != goal and search.ticks < 50_000_000:
        best = search.improve(best, b"", 20_000, go_on) or best
        steps.append((best, search.ticks))
    return steps


@pytest.mark.parametrize(("proposer", "size"), [(LocalSearch, 8), (Neighbourhoods, 30)])
def test_it_reaches_a_planted_optimum_by_the_same_steps_each_time(proposer, size):
    program, start, planted = assignment(size, 1)
    steps = descent(proposer(program, 1), start, planted)
    assert steps[-1][0] == planted
    assert steps == descent(proposer(program, 1), start, planted)


@pytest.mark.parametrize("proposer", PROPOSERS)
def test_a_row_that_floats_cannot_tell_from_holding_is_not_taken_to_hold(proposer):
    big = 10**30
    rows = [Row({1: big, 2: big - 1}, big)]
    search = proposer(Program(b"", rows, {1: 5, 2: 1}, 2), 0)
    assert search.improve(packed([1, -2]), b"", 5000, go_on) is None


@pytest.mark.parametrize("proposer", PROPOSERS)
def test_a_cost_that_only_seems_lower_when_scaled_is_not_proposed(proposer):
    big = 2**100
    costs = {1: big, 2: big // 2 - 1, 3: big // 2 + 1}
    search = proposer(Program(packed([1, 2, 0, 1, 3, 0]), [], costs, 3), 0)
    assert search.improve(packed([1, -2, -3]), b"", 5000, go_on) is None


@pytest.mark.parametrize("proposer", PROPOSERS)
@pytest.mark.parametrize("polls", [0, 1, 2])
def test_it_goes_on_after_a_poll_has_raised(proposer, polls):
    program, start, planted = assignment(6, 2)
    search, left = proposer(program, 1), iter(range(polls))

    def poll():
        if next(left, None) is None:
            raise TimeoutError

    with suppress(TimeoutError):
        search.improve(start, b"", 1000, poll)
    assert descent(search, start, planted)[-1][0] == planted


def test_highs_is_stopped_when_a_poll_raises():
    """No run could finish this market split, so its thread ends only if it is stopped."""
    rng, rows = random.Random(0), []
    for _ in range(7):
        weights = [rng.randrange(1, 100) for _ in range(60)]
        half = sum(weights) // 2
        rows += [Inequality([*range(60)], [s * w for w in weights], s * half) for s in (1, -1)]

    def poll():
        raise RecursionError  # a RuntimeError, as when no thread can be started

    with pytest.raises(RecursionError):
        cheapest_whole(rows, [0] * 60, None, 10**18, poll)
    for thread in threading.enumerate():
        if thread.name == "proofsat-linear":
            thread.join()
    assert not cheapest_whole(rows, [0] * 60, None, 10**6, go_on).is_complete


def test_without_highs_no_neighbourhood_is_searched(monkeypatch):
    monkeypatch.setitem(sys.modules, "highspy", None)
    program, start, _ = assignment(6, 2)
    assert Neighbourhoods(program, 0).improve(start, b"", 1000, go_on) is None
