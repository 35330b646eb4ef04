"""What counting and parity find, judged by brute force and by other proof checkers."""

import os
import random
import subprocess
import sys

import pytest

import proofsat
from proofsat import Status
from proofsat._structure.linear import LinearProgram
from tests.formulas import dimacs, pigeons
from tests.oracles import assert_strict_lrat, satisfiable, satisfies
from tests.proofsat.parallel.doubles import Never
from tests.proofsat.structure.families import (
    AT_ONCE,
    FAMILIES,
    one_by_one,
    seating,
    shuffled,
    solve_at_once,
    tseitin,
    xor,
)

BOTH = pytest.mark.parametrize("name", ["sequential", "tseitin"])


def refuters(result):
    return [each for each in ("counting", "parity") if getattr(result.stats, f"refuted_by_{each}")]


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("name", FAMILIES)
def test_a_family_is_refuted_and_its_near_miss_is_not(name, seed):
    technique, clauses, near_miss = FAMILIES[name]
    result, proof = solve_at_once(clauses := shuffled(clauses, seed))
    assert (result.status, result.certified, refuters(result)) == (Status.UNSAT, True, [technique])
    assert_strict_lrat(clauses, proof)
    result, _ = solve_at_once(near_miss := shuffled(near_miss, seed))
    assert satisfies(result.model, near_miss)


@pytest.mark.parametrize("name", FAMILIES)
def test_drat_trim_accepts_the_proof(name, drat_trim, tmp_path):
    clauses = shuffled(FAMILIES[name][1])
    (tmp_path / "f").write_text(dimacs(clauses))
    (tmp_path / "p").write_text(solve_at_once(clauses, proof_format="drat")[1])
    assert b"s VERIFIED" in subprocess.check_output([drat_trim, "f", "p"], cwd=tmp_path)


@pytest.mark.parametrize(("clauses", "name"), [(pigeons(14), "counting"), (tseitin(99), "parity")])
def test_the_default_options_look_too(clauses, name):
    options = {"eliminate": False, "symmetry": False}  # each of which would get there first
    assert refuters(proofsat.solve(shuffled(clauses), conflicts=200_000, options=options)) == [name]


def test_a_constraint_may_count_twice(monkeypatch):
    """Seven demands and three holes, where a seat in the first hole meets two demands."""
    found, multipliers = [], LinearProgram.multipliers
    monkeypatch.setattr(
        LinearProgram, "multipliers", lambda self: found.append(multipliers(self)) or found[-1]
    )
    clauses = [[1 + i, 1 + (i + 1) % 7, 8 + i, 15 + i] for i in range(7)]
    clauses += [c for start in (1, 8, 15) for c in one_by_one(range(start, start + 7))]
    result, proof = solve_at_once(clauses)
    assert refuters(result) == ["counting"]
    assert max(found[0].values()) > 1
    assert_strict_lrat(clauses, proof)


@pytest.mark.parametrize(
    "rows",
    [
        [[1, 2, 3, 4], [2, 3, 4]],
        [[1, 2, 3, 4], [2, 3, 4, 5]],
        [[1, 2, 3, 4, 5], [3, 4]],
    ],
    ids=["unit", "equivalence", "short XOR"],
)
def test_the_search_is_given_what_follows(rows):
    clauses = [c for row in [*rows, [2, 3, 7, 8, 9]] for c in xor(row, 1)] + [[1, 2, 5, 7]]
    result, _ = solve_at_once(clauses)
    assert result.stats.parity_clauses > 0
    assert satisfies(result.model, clauses)


def test_a_solution_of_the_system_needs_no_search():
    clauses = shuffled(tseitin(40, 0))
    result, _ = solve_at_once(clauses, options={"lucky": False})
    assert (result.stats.parity_phases, result.stats.conflicts) == (80, 0)


@pytest.mark.parametrize(
    ("clauses", "technique"), [(seating(4, 4), "counting"), (tseitin(7, 0), "parity")]
)
def test_failed_assumptions_are_right(clauses, technique):
    rng, used = random.Random(0), []
    guarded = [[-17, *clauses[0]], *clauses[1:]]
    cuts = [[17, -4, -8, -12, -16]] if technique == "counting" else [[17, 3, 5, -8, 9, 12, 13]]
    for assumptions in cuts + [rng.sample(range(1, 15), rng.randrange(9)) for _ in range(40)]:
        flipped = [lit * rng.choice((1, -1, -1)) for lit in assumptions]
        for asked in (assumptions, flipped):
            result, _ = solve_at_once(guarded, asked)
            assert bool(result.status) == satisfiable(guarded, asked)
            if not result.status:
                assert set(result.failed) <= set(asked)
                assert not satisfiable(guarded, result.failed)
                used += refuters(result)
    assert technique in used


@BOTH
def test_only_the_assumptions_that_matter_are_blamed(name):
    technique, (first, *rest), _ = FAMILIES[name]
    result, _ = solve_at_once([[-500, *first], *rest, [-501, 502]], [501, 500])
    assert (result.failed, refuters(result)) == ([500], [technique])


@BOTH
@pytest.mark.parametrize(("proof_format", "options"), [("lrat", {"factor": False}), ("lidrup", {})])
def test_some_proofs_must_go_without_rat(name, proof_format, options, tmp_path):
    clauses = FAMILIES[name][1]
    result, proof = solve_at_once(clauses, proof_format=proof_format, options=options)
    assert (result.status, refuters(result)) == (Status.UNSAT, [])
    (path := tmp_path / f"p.{proof_format}").write_text(proof)
    verdict = proofsat.check(clauses, path)
    assert (verdict.verified, verdict.rat_lemmas) == (True, 0)


@BOTH
@pytest.mark.parametrize("switch", ["counting", "parity"])
def test_a_switch_turns_off_only_its_own_technique(name, switch):
    technique, clauses, _ = FAMILIES[name]
    result, _ = solve_at_once(clauses, options={switch: False})
    assert (result.status, refuters(result)) == (Status.UNSAT, [technique] * (switch != technique))


def test_the_command_says_what_settled_the_formula():
    command = [sys.executable, "-m", "proofsat", "solve", "-", "--stats", "--no-symmetry"]
    done = subprocess.run(
        command, input=dimacs(pigeons(14)), capture_output=True, text=True, check=False
    )
    assert done.returncode == 20
    assert "c refuted by counting reasoning\n" in done.stdout
    assert "c refuted by counting: 1" in " ".join(done.stdout.replace("_", " ").split())


@BOTH
@pytest.mark.parametrize("is_saved", [False, True])
def test_a_run_looks_before_it_leaves_the_formula_to_workers(name, is_saved, tmp_path):
    technique, clauses, _ = FAMILIES[name]
    keywords = {"executor": Never(), "options": {"_solo_interval": 1}}
    keywords |= {"checkpoint": tmp_path / "saved"} if is_saved else {}
    result = proofsat.solve(clauses, proof=tmp_path / "p.lrat", **keywords)
    assert refuters(result) == [technique]
    assert_strict_lrat(clauses, (tmp_path / "p.lrat").read_text())
    if is_saved:
        assert proofsat.solve(clauses, proof=tmp_path / "p.drat", **keywords).certified
        assert proofsat.check(clauses, tmp_path / "p.drat")


def test_workers_do_not_wait_for_a_search_that_symmetry_will_start_anew():
    options = {"_solo_interval": 3000, "_solo_milliseconds": 600_000, "_structure_wait": 10**6}
    stats = proofsat.solve(pigeons(11), executor=Never(), options=options).stats
    assert stats.refuted_by_symmetry
    assert stats.conflicts < 1000


@pytest.mark.parametrize("proof", [None, "p.lrat"])
def test_a_search_that_goes_on_beside_workers_still_looks(proof, tmp_path):
    technique, clauses = "counting", pigeons(11)
    options = {"_solo_interval": 1, "_always_lead": True, "symmetry": False, "_structure_wait": 1}
    proof = proof and tmp_path / proof
    result = proofsat.solve(clauses, proof=proof, executor=Never(), options=options)
    assert (refuters(result), "cubes" in vars(result.stats)) == ([technique], True)
    assert not proof or proofsat.check(clauses, proof)


@pytest.mark.parametrize("clauses", [seating(5, 4), tseitin(7)])
def test_every_run_writes_the_same_proof_compiled_or_not(clauses):
    script = (
        "import sys, proofsat;"
        f"proofsat.solve({clauses}, proof=sys.stdout, proof_format='lrat', options={AT_ONCE})"
    )
    env = os.environ | {"PROOFSAT_INTERPRETED": "1"}
    interpreted = subprocess.check_output([sys.executable, "-c", script], env=env, text=True)
    result, proof = solve_at_once(clauses)
    assert refuters(result)
    assert proof == interpreted == solve_at_once(clauses)[1]
