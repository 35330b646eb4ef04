"""Where learning finds no structure, the cubes are small and are split by the clauses' shape."""

import pytest

import proofsat
from bench.generate import multiplier_miter
from proofsat import Status
from proofsat._arguments.options import resolve_options
from proofsat._engine import Engine
from proofsat._parallel.cube_scale import cube_scale
from proofsat._writing.proof_file import PROOF_FORMATS
from tests.formulas import random_3sat
from tests.oracles import satisfies
from tests.proofsat.parallel.doubles import WITH_LEAD, AtOnce

OPTIONS = resolve_options({})
SMALL = WITH_LEAD | {"_cube_interval": 160, "_cube_literals": 1000, "_solo_interval": 20}


def engine_after(clauses, conflicts):
    engine = Engine(OPTIONS, False, True)
    engine.add_clauses(proofsat.Formula(clauses)._literals)
    assert engine.solve(b"", conflicts, lambda: True) == 1
    return engine


def test_only_a_small_formula_without_short_lemmas_gets_small_cubes():
    random = engine_after(random_3sat(300, 7, ratio=4.4), 3000)
    scales = [cube_scale(random, literals, OPTIONS) for literals in (100, 10_000, 100_000)]
    assert scales == [1 / 8, 1 / 4, 1]
    assert cube_scale(engine_after(multiplier_miter(9), 3000), 10_000, OPTIONS) == 1


def test_the_shape_of_the_clauses_picks_the_variable_that_shortens_most():
    pairs = [clause[:2] for clause in random_3sat(100, 2, ratio=0.6)]
    hub = [[101 * (-1) ** place, *pair] for place, pair in enumerate(pairs)]
    engine = Engine(OPTIONS, False)
    engine.add_clauses(proofsat.Formula(hub + random_3sat(100, 1))._literals)
    assert engine.split(b"", lambda: True, True) == (1, 101)


@pytest.mark.parametrize("proof_format", PROOF_FORMATS)
@pytest.mark.usefixtures("only_cubes")
def test_small_cubes_give_a_proof_in_every_format(tmp_path, drat_trim, proof_format):
    clauses, path = random_3sat(120, 1, ratio=4.8), tmp_path / "proof"
    result = proofsat.solve(
        clauses, executor=AtOnce(), proof=path, proof_format=proof_format, options=SMALL
    )
    assert result.status is Status.UNSAT
    assert result.stats.conflicts < 40 * (result.stats.cubes + result.stats.splits)
    assert proofsat.check(clauses, path, cross_check=proof_format.startswith("drat"))


@pytest.mark.usefixtures("only_cubes")
def test_small_cubes_give_a_model():
    clauses = random_3sat(180, 2, ratio=4.0)
    result = proofsat.solve(clauses, executor=AtOnce(), options=SMALL)
    assert result.stats.splits > 0
    assert satisfies(result.model, clauses)
