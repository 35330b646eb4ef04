"""Listing models, where the engine goes on from the last one."""

import io
from itertools import islice, product
from random import Random

import pytest

import proofsat
from proofsat import CertificationError, Solver
from proofsat._arguments.limits import Limits
from proofsat_checker._interface import packed, unpacked
from proofsat_fuzz._generators.builder import random_clause

EAGER = {"_self_check": True, "_reduce_interval": 2, "_rephase_interval": 2, "_mode_interval": 3}
EAGER |= {"_probe_interval": 2, "_eliminate_interval": 3, "_jump_interval": 2}


def case(seed):
    rng, variables = Random(seed), range(1, 10)
    clauses = [random_clause(rng, variables, rng.choice((2, 3, 3, 4))) for _ in range(seed % 22)]
    over = rng.sample(variables, rng.choice((9, 9, rng.randint(0, 9))))
    assumed = random_clause(rng, variables, seed % 3)
    rows = map(set, product(*((-var, var) for var in variables)))
    models = [row for row in rows if row >= set(assumed) and not any(map(row.isdisjoint, clauses))]
    shown = {tuple(var if var in row else -var for var in sorted(over)) for row in models}
    return clauses, over, assumed, sorted(map(list, shown))


@pytest.mark.parametrize("seed", range(80))
def test_each_model_comes_once(seed):
    clauses, over, assumed, expected = case(seed)
    solver = Solver(clauses, options=EAGER)
    assert sorted(solver.models(over, assumptions=assumed)) == expected


@pytest.mark.parametrize("seed", range(0, 60, 3))
def test_a_blocking_loop_writes_a_proof_that_holds(seed):
    clauses, over, _, expected = case(seed)
    proof, found = io.BytesIO(), []
    with Solver(clauses, proof=proof, options=EAGER) as solver:
        while solver.solve():
            found.append([var if solver.value(var) else -var for var in sorted(over)])
            clauses.append([-lit for lit in found[-1] + found[-1][:1]])
            solver.add_clause(clauses[-1])
    assert sorted(found) == expected
    assert proofsat.check(clauses, proof.getvalue(), forward=True)


def test_the_search_goes_on_from_the_last_model():
    solver = Solver([[var, -var] for var in range(1, 201)])
    search = solver._session.within(Limits())
    assert len(list(islice(solver._dialogue.models(None, b"", search), 500))) == 500
    assert solver.stats.decisions < 2000


def test_new_phases_count_after_a_blocking_clause():
    solver = Solver([[1, 2, 3, 4]])
    solver.solve()
    solver.add_clause([-lit for lit in solver.model()])
    solver.set_phases([-1, -2, -3, 4])
    assert solver.solve()
    assert solver.model() == [-1, -2, -3, 4]


def test_a_model_that_repeats_what_was_shown_is_refused():
    dialogue, offers = Solver([[1, 2]])._dialogue, iter(([1, 2], [1, -2]))
    found = dialogue.listing(packed([1]), b"", lambda _: dialogue.offer_model(packed(next(offers))))
    assert [list(unpacked(part)) for part in next(found)] == [[1], [1, 2]]
    with pytest.raises(CertificationError, match="listed before"):
        next(found)
