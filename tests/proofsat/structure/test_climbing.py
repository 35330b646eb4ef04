"""Local search beside a one-shot search."""

from random import Random

import pytest

import proofsat
from proofsat._engine import Climber
from proofsat_checker._interface import packed, unpacked
from tests.formulas import pigeons, random_3sat
from tests.oracles import satisfiable, satisfies


def flat(clauses):
    return packed([lit for clause in clauses for lit in (*clause, 0)])


@pytest.mark.parametrize("seed", range(8))
def test_it_finds_a_model_of_each_small_formula_that_has_one(seed):
    """With repeated literals, tautologies, units and gaps in the numbering."""
    rng = Random(seed)
    literals = [sign * var for var in rng.sample(range(1, 1000), 7) for sign in (1, -1)]
    for _ in range(40):
        clauses = [rng.choices(literals, k=rng.randint(1, 4)) for _ in range(rng.randint(1, 22))]
        fixed = [rng.choice(rng.choice(clauses))] * rng.randint(0, 1)
        climber = Climber(seed)
        is_found = climber.load(flat(clauses), packed([*fixed, 1000])) and not climber.climb(5000)
        clauses += [[lit] for lit in fixed]
        assert is_found == satisfiable(clauses)
        if is_found:
            model = list(unpacked(climber.model()))
            assert satisfies(model, clauses)
            assert [abs(lit) for lit in model] == sorted({abs(x) for c in clauses for x in c})


def test_it_counts_the_false_clauses_rightly():
    climber = Climber(0)
    assert climber.load(flat(pigeons(4)), b"")
    assert climber.climb(100_000) == 1


@pytest.mark.parametrize("assumptions", [[], [5, -17, 4000]])
def test_it_settles_a_formula_that_the_search_alone_does_not(assumptions):
    clauses = random_3sat(800, 1, ratio=4.0)
    options = {"conflicts": 40_000, "stable": False}
    result = proofsat.solve(clauses, assumptions, **options)
    assert result.stats.found_by_walking
    assert satisfies(result.model, clauses + [[lit] for lit in assumptions])
    alone = proofsat.solve(clauses, assumptions, walk=False, **options)
    assert alone.status is proofsat.Status.UNKNOWN


def test_it_leaves_a_refutation_as_it_was():
    clauses = random_3sat(160, 2, ratio=5.0)
    runs = [proofsat.solve(clauses, stable=False, walk=walk) for walk in (True, False)]
    assert runs[0].status is runs[1].status is proofsat.Status.UNSAT
    assert runs[0].stats.conflicts == runs[1].stats.conflicts
