"""Lemmas pass from the first search to the workers and between them, and each is checked."""

import io
import json
from array import array
from concurrent.futures import Executor

import pytest

import proofsat
from proofsat import CertificationError, Status
from tests.formulas import EAGER, pigeons, random_3sat
from tests.oracles import assert_strict_lrat
from tests.proofsat.parallel.doubles import SPLIT, Meddling

UNSAT = random_3sat(120, 1, ratio=4.8)
SOLO_FIRST = SPLIT | {"_solo_milliseconds": 600_000, "_solo_interval": 100}


def test_workers_build_on_the_first_search(threads):
    proof = io.StringIO()
    options = SOLO_FIRST | {"factor": False}
    result = proofsat.solve(
        UNSAT, executor=threads, proof=proof, proof_format="lrat", options=options
    )
    assert result.status is Status.UNSAT
    assert min(result.stats.imported, result.stats.cubes) > 0
    assert_strict_lrat(UNSAT, proof.getvalue())


@pytest.mark.parametrize("name", ["p.drat", "p.lrat"])
def test_variables_that_the_first_search_invented_stay_its_own(threads, tmp_path, drat_trim, name):
    options = SOLO_FIRST | {"_factor_gain": 0, "_probe_interval": 1, "_eliminate_interval": 1}
    options |= {"counting": False}
    result = proofsat.solve(pigeons(7), executor=threads, proof=tmp_path / name, options=options)
    assert result.stats.cubes > 0
    verdict = proofsat.check(pigeons(7), tmp_path / name, forward=True, cross_check="drat" in name)
    assert (verdict.verified, verdict.rat_lemmas > 0) == (True, True)


def test_a_larger_formula_is_split_later():
    padding = [[var, var + 1] for var in range(1000, 201_000, 2)]
    options = SOLO_FIRST | {"eliminate": False}
    assert not proofsat.solve(UNSAT + padding, executor=Executor(), options=options)


@pytest.mark.parametrize(
    "words",
    [[1, 1, 1, 5], [2**40, 1, 1, 5], [1, 2, 1, 5], [1, -1, 1, 5], [1, 1, 1, 0], [1, 1, 1, 2**31]],
    ids=["false", "unknown", "cut short", "negative size", "zero", "too large"],
)
def test_a_bad_shared_lemma_is_refused(threads, words):
    lemmas = array("q", words).tobytes()
    liar = Meddling(threads, lambda part: part._replace(lemmas=part.lemmas + lemmas))
    with pytest.raises(CertificationError):
        proofsat.solve(UNSAT, executor=liar, options=SPLIT)


def test_a_checkpoint_keeps_the_first_search_and_what_was_shared(threads, tmp_path, drat_trim):
    folder, options = tmp_path / "saved", EAGER | SOLO_FIRST | {"_cube_interval": 10}
    keywords = {"executor": threads, "jobs": 2, "checkpoint": folder, "options": options}
    assert proofsat.solve(UNSAT, conflicts=400, **keywords).status is Status.UNKNOWN
    heads = [json.loads(path.read_bytes().split(b"\n")[0]) for path in sorted(folder.glob("0*"))]
    assert (heads[0]["session"], heads[0]["shared_bytes"] > 0) == ("solo", True)
    assert heads[-1]["expired"] > 0
    assert proofsat.solve(UNSAT, proof=tmp_path / "p.drat", **keywords).status is Status.UNSAT
    assert proofsat.check(UNSAT, tmp_path / "p.drat", forward=True, cross_check=True)
