"""Lemmas pass from the first search to the workers and between them, and each is checked."""

import io
import json
from array import array

import pytest

import proofsat
from proofsat import CertificationError, Status
from proofsat._parallel import exchange
from proofsat._parallel.session import Lead
from tests.formulas import EAGER, pigeons, random_3sat
from tests.oracles import assert_strict_lrat, satisfies
from tests.proofsat.parallel.doubles import SPLIT, WITH_LEAD, AtOnce, Meddling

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


@pytest.mark.parametrize("lead", [False, True])
@pytest.mark.parametrize("keywords", [{}, {"central_check": True}, {"certify": False}], ids=str)
def test_a_worker_s_model_gets_the_variables_that_the_first_search_removed(
    threads, monkeypatch, lead, keywords
):
    monkeypatch.setattr(Lead, "_solve", lambda *arguments: 1)
    clauses = random_3sat(120, 1, ratio=3.9) + [[v, -v - 120] for v in range(1, 121)]
    clauses += [[-v, v + 120, 241 + v % 2] for v in range(1, 121)]
    options = WITH_LEAD | EAGER | {"_solo_interval": 5, "_always_lead": lead, "walk": False}
    result = proofsat.solve(clauses, executor=threads, options=options, **keywords)
    assert satisfies(result.model, clauses)
    assert min(result.stats.eliminated, result.stats.imported) > 0


@pytest.mark.parametrize("name", [None, "p.drat", "p.lrat"])
def test_the_first_search_goes_on_inventing_variables_beside_workers(
    tmp_path, drat_trim, monkeypatch, name
):
    leads, first_part = [], Lead.first_part
    monkeypatch.setattr(
        Lead, "first_part", lambda *given: leads.append(given[0]) or first_part(*given)
    )
    options = WITH_LEAD | {"_factor_gain": 0, "_probe_interval": 30, "_solo_interval": 1}
    options |= {"counting": False, "symmetry": False, "_cube_trust": 0}
    proof = name and tmp_path / name
    assert not proofsat.solve(pigeons(8), executor=AtOnce(), jobs=1, proof=proof, options=options)
    counts = leads[0]._engine.counters()
    assert min(counts["factored"], counts["imported"]) > 0
    assert not name or proofsat.check(pigeons(8), proof, forward=True, cross_check="drat" in name)


def test_a_merged_proof_holds_only_what_the_answer_needs(threads):
    sent, proof = [], io.StringIO()
    executor = Meddling(threads, lambda part: sent.append(part) or part)
    options = SPLIT | {"_shared_literals": 0, "_garbage_room": 0, "_reduce_interval": 8}
    assert not proofsat.solve(
        UNSAT, executor=executor, proof=proof, proof_format="lrat", options=options
    )
    assert_strict_lrat(UNSAT, proof.getvalue())
    steps = [line.split() for line in proof.getvalue().splitlines()]
    lemmas = [words for words in steps if words[1] != "d"]
    cited = {hint for words in lemmas for hint in words[words.index("0", 1) :]}
    assert [words for words in lemmas if words[0] not in cited] == lemmas[-1:]
    ids = [clause_id for part in sent for clause_id in step_ids(part.steps)]
    assert 0 < sum(i > 0 for i in ids) < 0.95 * sum(part.counts.get("lemmas", 0) for part in sent)
    assert min(ids) < 0


def step_ids(steps):
    words, start = array("q", steps), 0
    while start < len(words):
        yield words[start]
        start += 3 + words[start + 1] + words[start + 2]


@pytest.mark.parametrize(
    "words",
    [[1, 1, 1, 5], [2**40, 1, 1, 5], [1, 2, 1, 5], [1, -1, 1, 5], [1, 1, 1, 0], [1, 1, 1, 2**31]],
    ids=["false", "unknown", "cut short", "negative size", "zero", "too large"],
)
def test_a_bad_shared_lemma_is_refused(threads, words):
    lemmas = array("q", words).tobytes()
    liar = Meddling(threads, lambda part: part._replace(lemmas=part.lemmas + lemmas))
    with pytest.raises(CertificationError):
        proofsat.solve(UNSAT, executor=liar, central_check=True, options=SPLIT)


def test_a_checkpoint_keeps_the_first_search_and_what_was_shared(
    threads, tmp_path, drat_trim, monkeypatch
):
    monkeypatch.setattr(exchange, "_PARTS_OF_NEWS", 6)
    folder, options = (
        tmp_path / "saved",
        EAGER | SOLO_FIRST | {"_cube_interval": 10, "_slice_interval": 10},
    )
    keywords = {"executor": threads, "jobs": 2, "checkpoint": folder, "options": options}
    assert proofsat.solve(UNSAT, conflicts=400, **keywords).status is Status.UNKNOWN
    heads = [json.loads(path.read_bytes().split(b"\n")[0]) for path in sorted(folder.glob("0*"))]
    assert (heads[0]["session"], heads[0]["shared_bytes"] > 0) == ("solo", True)
    assert heads[-1]["expired"] > 0
    assert proofsat.solve(UNSAT, proof=tmp_path / "p.drat", **keywords).status is Status.UNSAT
    assert proofsat.check(UNSAT, tmp_path / "p.drat", forward=True, cross_check=True)
