"""Breaking symmetry, judged by brute force and by other proof checkers."""

import io
import os
import random
import signal
import subprocess
import sys
import time
from array import array
from collections import Counter

import pytest

import proofsat
from proofsat import Status
from proofsat._arguments.options import resolve_options
from proofsat._cli.main import main
from proofsat._parallel import dispatch
from proofsat._structure import looks, symmetry
from proofsat._structure.one_shot import OneShot
from proofsat_checker import kernel
from tests.formulas import dimacs, pigeons, random_3sat
from tests.oracles import assert_strict_lrat, satisfiable, satisfies
from tests.proofsat.structure.families import AT_ONCE, seating, shuffled
from tests.proofsat.structure.symmetric import (
    ONLY_SYMMETRY,
    SYMMETRIC,
    closed_under_a_symmetry,
    problem_of,
    relativised,
    solve_broken,
)

SMALL = shuffled(relativised(4, 5, 3))
ADVICE = "c the formula has symmetry"


def assert_right(clauses, assumptions=()):
    result = solve_broken(clauses, assumptions)
    assert bool(result.status) == satisfiable(clauses, assumptions)
    if result.status:
        assert satisfies(result.model, [*clauses, *([lit] for lit in assumptions)])
    else:
        assert set(result.failed) <= set(assumptions)
        assert not satisfiable(clauses, result.failed)
    return result.status, result.stats.symmetry_steps > 0


def assert_both_answers_came_of_breaking(seen):
    assert min(seen[Status.SAT, True], seen[Status.UNSAT, True]) >= 2, seen


def assert_kernel_accepts(clauses, path):
    kernel.verify_either(dimacs(clauses).encode().splitlines(), io.BytesIO(path.read_bytes()))


@pytest.fixture
def at_once(monkeypatch):
    """The command has no flag for it."""
    monkeypatch.setattr(
        "proofsat._cli.solve.resolve_options", lambda given: resolve_options(given | AT_ONCE)
    )


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    """Refutes a formula in the file f.cnf, and gives what was printed."""
    monkeypatch.chdir(tmp_path)

    def run(clauses, *flags):
        (tmp_path / "f.cnf").write_text(dimacs(clauses))
        assert main(["solve", "f.cnf", "--no-counting", "--no-parity", *flags]) == 20
        return capsys.readouterr().out

    return run


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("name", SYMMETRIC)
def test_a_family_is_refuted_with_little_search_and_its_near_miss_is_not(name, seed):
    clauses, near_miss = (shuffled(each, seed) for each in SYMMETRIC[name])
    result = solve_broken(clauses, conflicts=500)
    assert (result.status, result.certified) == (Status.UNSAT, True)
    result = solve_broken(near_miss)
    assert result.stats.symmetry_steps > 0
    assert satisfies(result.model, near_miss)


@pytest.mark.parametrize("name", SYMMETRIC)
def test_switched_off_it_leaves_the_family_to_the_search(name):
    result = solve_broken(shuffled(SYMMETRIC[name][0]), options={"symmetry": False}, conflicts=500)
    assert result.status is Status.UNKNOWN
    assert result.stats.symmetry_steps == result.stats.symmetry_unused == 0


def test_a_random_formula_is_searched_as_if_there_were_no_look():
    proofs = {True: io.StringIO(), False: io.StringIO()}
    for switch, proof in proofs.items():
        options = {"symmetry": switch}
        solve_broken(random_3sat(80, 0, 5), options=options, proof=proof, proof_format="lsr")
    assert proofs[True].getvalue() == proofs[False].getvalue() != ""


@pytest.mark.parametrize("flaw", ["none", "a clause less", "a clause more", "assumptions"])
def test_small_formulas_get_the_answer_of_brute_force(flaw):
    rng, seen = random.Random(0), Counter()
    for seed in range(60):
        birds = rng.choice((3, 4, 5))
        clauses = closed_under_a_symmetry(rng) if seed % 3 else seating(birds, 3)
        clauses = shuffled(clauses, seed)
        lits = [var * rng.choice((1, -1)) for var in rng.sample(range(1, 9), rng.randrange(1, 4))]
        clauses = clauses[flaw == "a clause less" :] + [lits] * (flaw == "a clause more")
        seen[assert_right(clauses, lits if flaw == "assumptions" else ())] += 1
    assert_both_answers_came_of_breaking(seen)


def test_any_one_seat_may_be_assumed_taken_or_free():
    clauses = seating(4, 4)
    seen = {assert_right(clauses, [lit]) for var in range(1, 17) for lit in (var, -var)}
    assert seen == {(Status.SAT, True)}


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_hole_that_is_assumed_shut_is_blamed(jobs):
    clauses, shut = seating(9, 9), list(range(-9, -82, -9))
    result = solve_broken([*clauses, [-100, 101]], [100, *shut], jobs=jobs)
    assert (result.failed, result.certified) == (shut, True)
    assert result.stats.symmetry_steps > 0


@pytest.mark.parametrize("proof_format", ["dsr", "dsr-binary", "lsr", "lsr-binary"])
def test_the_checker_accepts_the_proof_file(proof_format, tmp_path):
    result = solve_broken(SMALL, proof=tmp_path / "p", proof_format=proof_format)
    assert result.stats.symmetry_steps > 0
    assert proofsat.check(SMALL, tmp_path / "p", proof_format=proof_format)
    assert proofsat.check(SMALL, tmp_path / "p")
    if proof_format == "lsr":
        assert_kernel_accepts(SMALL, tmp_path / "p")


@pytest.mark.parametrize("name", ["p.dsr", "p.lsr"])
def test_the_command_breaks_symmetry_by_default_and_a_suffix_chooses_the_format(command, name):
    output = command(shuffled(pigeons(12)), "--proof", name, "--conflicts", "100000")
    assert "c symmetry broken by " in output
    assert ADVICE not in output
    assert main(["check", "f.cnf", name]) == 0


@pytest.mark.usefixtures("at_once")
def test_a_drat_proof_stays_one(command, drat_trim):
    assert f"{ADVICE}: a DSR or LSR proof" in command(SMALL, "--proof", "p.drat")
    assert b"s VERIFIED" in subprocess.check_output([drat_trim, "f.cnf", "p.drat"])


@pytest.mark.usefixtures("at_once")
def test_an_lrat_proof_stays_one(command, tmp_path):
    assert f"{ADVICE}: a DSR or LSR proof" in command(SMALL, "--proof", "p.lrat")
    assert_strict_lrat(SMALL, (tmp_path / "p.lrat").read_text())


@pytest.mark.usefixtures("at_once")
def test_a_second_opinion_is_named_as_what_stands_in_the_way(command, drat_trim):
    assert f"{ADVICE}: without --confirm, " in command(SMALL, "--confirm", "drat-trim")
    assert f"{ADVICE}: a DSR" in command(SMALL, "--confirm", "kernel", "--proof", "p.lrat")


@pytest.mark.parametrize("keywords", [{}, {"jobs": 2}, {"assumptions": [-1]}], ids=str)
def test_the_kernel_confirms_broken_symmetry(keywords):
    result = solve_broken(SMALL, confirm="kernel", **keywords)
    assert (result.status, result.confirmed_by) == (Status.UNSAT, ("kernel",))
    assert result.stats.symmetry_steps


@pytest.mark.parametrize(
    "keywords",
    [
        {"options": {"factor": False}},
        {"checkpoint": "saved"},
        {"proof": "p.lidrup"},
        {"proof": "p.drat", "jobs": 2},
    ],
    ids=str,
)
def test_some_runs_go_without(keywords, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = solve_broken(SMALL, **keywords)
    assert (result.status, result.stats.symmetry_steps) == (Status.UNSAT, 0)


@pytest.mark.parametrize("name", ["p.dsr", "p.lsr"])
def test_workers_start_from_the_broken_formula(name, tmp_path, monkeypatch):
    """Breaking settles the birds, and leaves the random clauses to the workers."""
    hard = random_3sat(90, 0, ratio=5)
    clauses = hard + [[lit + (90 if lit > 0 else -90) for lit in c] for c in seating(6, 6)]
    given, remember = [], dispatch.remember
    monkeypatch.setattr(
        dispatch, "remember", lambda key, cnf: given.append(cnf) or remember(key, cnf)
    )
    result = solve_broken(clauses, options={"_solo_interval": 1}, jobs=2, proof=tmp_path / name)
    assert (result.status, result.certified) == (Status.UNSAT, True)
    assert result.stats.symmetry_steps > 0
    assert array("i", given[0]).count(0) < len(clauses)
    assert proofsat.check(clauses, tmp_path / name)
    if name == "p.lsr":
        assert_kernel_accepts(clauses, tmp_path / name)


@pytest.mark.parametrize("is_satisfiable", [False, True])
@pytest.mark.parametrize("options", [{}, {"symmetry": False}], ids=str)
def test_a_problem_gains_unless_it_is_switched_off(is_satisfiable, options, monkeypatch):
    broken, start_anew = [], OneShot._start_anew
    monkeypatch.setattr(OneShot, "_start_anew", lambda *a: broken.append(start_anew(*a)))
    problem = problem_of(relativised(4, 5, 3 + is_satisfiable), ONLY_SYMMETRY | options)
    assert bool(problem.solve()) == is_satisfiable
    assert bool(broken) == (not options)


@pytest.mark.parametrize("is_ctrl_c", [False, True])
@pytest.mark.parametrize("jobs", [1, 2])
@pytest.mark.parametrize("step", ["Regularity", "Breaking", "after_contest"])
def test_a_stop_gives_no_answer_and_leaves_valid_steps(
    monkeypatch, tmp_path, step, jobs, is_ctrl_c
):
    original, clock = getattr(symmetry, step), time.monotonic

    def stop(*arguments):
        monkeypatch.setattr(symmetry, step, original)
        if is_ctrl_c:
            signal.raise_signal(signal.SIGINT)
        else:
            monkeypatch.setattr(time, "monotonic", lambda: clock() + 1000)
        return original(*arguments)

    monkeypatch.setattr(symmetry, step, stop)
    clauses, path = seating(21, 20), tmp_path / "p.lsr"
    if is_ctrl_c:
        with pytest.raises(KeyboardInterrupt):
            solve_broken(clauses, proof=path, jobs=jobs)
    else:
        assert solve_broken(clauses, proof=path, jobs=jobs, timeout=500).status is Status.UNKNOWN
    assert "never reaches a conflict" in proofsat.check(clauses, path, proof_format="lsr").reason


def test_every_run_writes_the_same_proof_compiled_or_not(tmp_path):
    keywords = {"proof_format": "lsr", "options": ONLY_SYMMETRY}
    script = f"import sys, proofsat; proofsat.solve({SMALL}, proof=sys.stdout, **{keywords})"
    env = os.environ | {"PROOFSAT_INTERPRETED": "1"}
    interpreted = subprocess.check_output([sys.executable, "-c", script], env=env, text=True)
    assert proofsat.solve(SMALL, proof=tmp_path / "p", **keywords).stats.symmetry_steps > 0
    assert (tmp_path / "p").read_text() == interpreted


def test_the_look_waits_no_longer_once_many_steps_are_held_back(monkeypatch):
    def steps_of_breaking():
        return proofsat.solve(
            pigeons(9), conflicts=3000, _structure_wait=10**6
        ).stats.symmetry_steps

    assert steps_of_breaking() == 0
    monkeypatch.setattr(looks, "_MOST_HELD", 100)
    assert steps_of_breaking() > 0
