"""XORs alone and among other clauses, judged by brute force and by other proof checkers."""

import os
import subprocess
import sys
from collections import Counter
from itertools import product
from random import Random

import pytest

import proofsat
from bench.generate import multiplier_miter
from bench.xors import Planted
from proofsat import Status
from proofsat._engine import xor_share
from proofsat._structure import gauss, looks, retelling, symmetry, watching
from proofsat_checker._interface import packed
from tests.formulas import dimacs, pigeons
from tests.oracles import assert_strict_lrat, satisfies
from tests.proofsat.parallel.doubles import Never
from tests.proofsat.structure.families import AT_ONCE, shuffled, solve_at_once, xor


def overhashed(seed=1):
    return shuffled(Planted(Random(seed), 20).others(60).hashes(13).clauses)


@pytest.mark.parametrize(
    ("inputs", "is_tree", "units", "others"),
    [(2, False, 0, 0), (2, True, 0, 0), (3, False, 5, 0), (5, True, 0, 0), (2, False, 3, 40)],
)
def test_a_consistent_system_needs_little_search(inputs, is_tree, units, others):
    planted = Planted(Random(0), 100).equations(90, 30, inputs, is_tree)
    clauses = shuffled(planted.others(units, 1).others(others).clauses)
    result = proofsat.solve(clauses, conflicts=20_000)
    assert satisfies(result.model, clauses)
    assert result.stats.parity_phases == len(result.model)


@pytest.mark.parametrize(
    "planted",
    [Planted(Random(0), 40).noisy(90, 4), Planted(Random(0), 150).others(400).hashes(50)],
    ids=["noisy", "hashed"],
)
def test_a_model_is_found_where_xors_meet_other_clauses(planted):
    clauses = shuffled(planted.clauses)
    result = proofsat.solve(clauses, conflicts=100_000, options={"_reduce_interval": 20})
    assert satisfies(result.model, clauses)
    assert result.stats.parity_phases


@pytest.mark.parametrize(("hashes", "status"), [(7, Status.SAT), (16, Status.UNSAT)])
def test_hashes_are_told_from_the_gates_of_a_circuit(hashes, status):
    clauses = shuffled(Planted(Random(0), 20).product_ends_in(9).hashes(hashes).clauses)
    result, proof = solve_at_once(clauses, options={"symmetry": False})
    assert result.status is status
    if result.status:
        assert result.stats.parity_phases
        assert satisfies(result.model, clauses)
    else:
        assert result.stats.refuted_by_gauss
        assert_strict_lrat(clauses, proof)


def test_answers_and_blame_agree_with_brute_force():
    rng, seen = Random(0), Counter()
    for _ in range(120):
        planted = Planted(rng, 10).others(rng.randrange(30))
        plain = list(planted.clauses)
        rows = [planted.equation(6, rng.random() < 0.5) for _ in range(rng.randrange(4, 8))]
        for row in rows:
            planted.cut(row, rng.choice((2, 3)))
        models = [
            true
            for true in map(set, product(*((var, -var) for var in planted.variables)))
            if all(len(true.intersection(row)) % 2 for row in rows)
            and all(map(true.intersection, plain))
        ]
        assumed = [var * rng.choice((1, -1)) for var in rng.sample(range(1, 11), rng.randrange(3))]
        result, proof = solve_at_once(planted.clauses, assumed)
        assert bool(result.status) == any(true.issuperset(assumed) for true in models)
        if result.status:
            assert satisfies(result.model, planted.clauses + [[lit] for lit in assumed])
        elif assumed:
            assert not any(true.issuperset(result.failed) for true in models)
        else:
            assert_strict_lrat(planted.clauses, proof)
        seen["model"] += result.stats.parity_phases > 0
        seen["assumed" if assumed else "plain"] += result.stats.refuted_by_gauss
    assert min(seen.values()) >= 3, seen


@pytest.mark.parametrize("options", [{}, {"_reduce_interval": 1, "_mode_interval": 2}])
def test_drat_trim_accepts_a_refutation(options, drat_trim, tmp_path):
    result, proof = solve_at_once(overhashed(), proof_format="drat", options=options)
    assert (result.certified, result.stats.refuted_by_gauss) == (True, 1)
    (tmp_path / "f").write_text(dimacs(overhashed()))
    (tmp_path / "p").write_text(proof)
    assert b"s VERIFIED" in subprocess.check_output([drat_trim, "f", "p"], cwd=tmp_path)


@pytest.mark.parametrize("limit", ["LARGEST_PROOF", "_LONGEST_LOG", "_MOST_RETOLD", "factor"])
def test_a_refutation_that_cannot_be_proved_is_left_to_the_search(limit, monkeypatch):
    if limit != "factor":
        monkeypatch.setattr(gauss, limit, -1)
    result, proof = solve_at_once(overhashed(), options={"factor": limit != "factor"})
    assert (result.status, result.stats.refuted_by_gauss) == (Status.UNSAT, 0)
    assert_strict_lrat(overhashed(), proof)


def test_a_proof_that_fails_half_way_costs_nothing(monkeypatch):
    monkeypatch.setattr(retelling, "plan_sum", lambda *_: None)
    result, proof = solve_at_once(overhashed())
    assert (result.status, result.stats.refuted_by_gauss) == (Status.UNSAT, 0)
    assert_strict_lrat(overhashed(), proof)


@pytest.mark.parametrize("proof", [None, "p.lrat"])
@pytest.mark.parametrize("is_satisfiable", [False, True])
def test_it_goes_on_beside_workers(is_satisfiable, proof, tmp_path):
    planted = Planted(Random(1), 40).others(100)
    clauses = (planted.equations(30, 20) if is_satisfiable else planted.hashes(30)).clauses
    options = {"_solo_interval": 1, "_always_lead": True, "_structure_wait": 1}
    proof = proof and tmp_path / proof
    result = proofsat.solve(clauses, proof=proof, executor=Never(), options=options)
    assert (bool(result.status), result.certified) == (is_satisfiable, True)
    assert result.stats.parity_phases if is_satisfiable else result.stats.refuted_by_gauss
    assert is_satisfiable or not proof or proofsat.check(clauses, proof)


SOON = {"_eliminate_interval": 20, "_breath_interval": 2000, "_structure_wait": 1}


@pytest.mark.parametrize("assumed", [[], [1, -2]])
@pytest.mark.parametrize("others", [0, 30])
def test_xors_that_simplifying_brings_out_are_solved(others, assumed):
    clauses = Planted(Random(0), 70).spelt_out(50, 20).others(others).clauses
    result = proofsat.solve(clauses, assumed, conflicts=20_000, options=SOON)
    assert satisfies(result.model, clauses + [[lit] for lit in assumed])
    assert result.stats.parity_simplified


@pytest.mark.parametrize(("equations", "others"), [(30, 0), (17, 60)])
def test_xors_that_simplifying_brings_out_are_refuted(
    equations, others, drat_trim, tmp_path, monkeypatch
):
    monkeypatch.setattr(watching, "_NEARLY_ALL", 0.7)
    clauses = shuffled(Planted(Random(0), 22).spelt_out(equations, 11, 0.5).others(others).clauses)
    result, proof = solve_at_once(clauses, options=SOON)
    assert (result.stats.parity_simplified, result.stats.refuted_by_gauss) == (1, bool(others))
    assert_strict_lrat(clauses, proof)
    (tmp_path / "f").write_text(dimacs(clauses))
    (tmp_path / "p").write_text(solve_at_once(clauses, proof_format="drat", options=SOON)[1])
    assert b"s VERIFIED" in subprocess.check_output([drat_trim, "f", "p"], cwd=tmp_path)


def test_a_system_does_not_wait_for_a_look_at_symmetry_that_is_overdue(monkeypatch):
    monkeypatch.setattr(looks, "_MOST_HELD", -1)
    monkeypatch.setattr(symmetry, "look_for_symmetry", None)
    clauses = Planted(Random(0), 100).equations(90, 30).others(10).clauses
    assert satisfies(proofsat.solve(clauses).model, clauses)


def test_a_circuit_of_xor_gates_gets_no_second_search(monkeypatch):

    monkeypatch.setattr(gauss, "GaussSearch", None)
    assert solve_at_once(multiplier_miter(4))[0].status is Status.UNSAT


def test_an_xor_with_a_repeated_clause_in_place_of_another_is_none():
    first, _, *rest = xor([1, 2, 3], 1)
    clauses = [first, first[::-1], *rest, *xor([1, 2, 4], 0), *xor([3, 4], 0)]
    assert satisfies(solve_at_once(clauses)[0].model, clauses)


def test_a_sample_tells_how_much_of_a_formula_is_xors():
    xors = Planted(Random(0), 100).equations(100, 40).clauses
    for others in ([], pigeons(30)):
        literals = packed(lit for clause in shuffled(xors + others) for lit in (*clause, 0))
        assert xor_share(literals) == pytest.approx(len(xors) / len(xors + others), abs=0.1)


def test_the_proof_is_the_same_compiled_or_not():
    clauses = Planted(Random(2), 12).others(45).hashes(8).clauses
    script = (
        "import sys, proofsat;"
        f"proofsat.solve({clauses}, proof=sys.stdout, proof_format='lrat', options={AT_ONCE})"
    )
    env = os.environ | {"PROOFSAT_INTERPRETED": "1"}
    result, proof = solve_at_once(clauses)
    assert result.stats.refuted_by_gauss
    assert proof == subprocess.check_output([sys.executable, "-c", script], env=env, text=True)
