"""Campaigns on proofsat itself."""

import io
import os
import re
import signal
import tempfile
from concurrent.futures import Executor, Future
from dataclasses import replace
from types import SimpleNamespace

import pytest

import proofsat
import proofsat.compat.pysat
from proofsat._cores.effort import Effort
from proofsat._parallel.pool import Pool
from proofsat_fuzz import _campaign, _judges, _run, _subjects, assert_no_faults, main
from proofsat_fuzz._campaign import Plan, Tally, run_campaign
from proofsat_fuzz._faults import FuzzError
from proofsat_fuzz._modes import MODES
from tests.fuzz.campaigns import campaign


def test_both_checkers_see_every_proof_of_a_short_campaign(tmp_path, drat_trim):
    status, report = campaign(tmp_path, "--count", "200", "--drat-trim", "all", "--jobs", "2")
    assert (status, report["faults"], report["missing_oracles"]) == (0, [], [])
    oracles, answers = report["oracles"], report["answers"]
    assert oracles["drat-trim"] == oracles["checker"] > 30
    judged = [oracles[name] for name in ("checker", "sr-checker", "without-symmetry")]
    assert sum(judged) == answers["UNSAT"] > 60
    assert oracles["kernel"] > 0
    assert oracles["model"] == answers["SAT"] > 60
    assert {"reference", "scrambled-copy", "mutated-proof", "lemmas-of-sat-runs"} <= set(oracles)


def test_every_technique_fires_and_the_cases_do_not_depend_on_the_workers(tmp_path, capsys):
    summaries = []
    for jobs in "13":
        assert campaign(tmp_path, "--count", "2000", "--drat-trim", "off", "--jobs", jobs)[0] == 0
        summaries.append(capsys.readouterr().out.splitlines()[1:])
    assert summaries[0] == summaries[1]
    (techniques,) = [line for line in summaries[0] if line.startswith("cases with:")]
    idle = [entry for entry in techniques.split(", ") if entry.endswith(" 0")]
    assert idle == ["imported 0", "restored 0"]  # which take a second worker, and a second query


def test_the_parallel_mode_splits_shares_and_resumes(tmp_path, capsys):
    assert campaign(tmp_path, "--mode", "parallel", "--count", "600", "--drat-trim", "off")[0] == 0
    counts = dict(re.findall(r"(\w+) (\d+)", capsys.readouterr().out))
    mishaps = ("worker_killed", "worker_lost", "worker_restarted")
    assert min(int(counts[n]) for n in ("splits", "cubes", "imported", "resumed", *mishaps)) > 0
    assert int(counts["splits_by_shape"]) > 0


REFUTED = {"refuted_by_counting", "refuted_by_parity"}
FOUND = REFUTED | {"parity_clauses", "parity_phases"}
BROKEN = {"refuted_by_symmetry", "symmetry_steps"}
ALONE = FOUND | BROKEN | {"found_by_walking"}
GAUSS = {"refuted_by_gauss", "parity_simplified"}
IN_BOTH = {"symmetry_in_sat", "symmetry_in_unsat"}


@pytest.mark.parametrize(
    ("mode", "count", "expected"),
    [
        ("formulas", 1500, ALONE | IN_BOTH | GAUSS | {"assumed_" + name for name in ALONE}),
        ("cores", 200, REFUTED),
        ("parallel", 800, FOUND | BROKEN | IN_BOTH),
        ("lying", 1500, FOUND | BROKEN),
    ],
)
def test_counting_parity_and_symmetry_fire(tmp_path, capsys, mode, count, expected):
    assert campaign(tmp_path, "--mode", mode, "--count", str(count), "--drat-trim", "off")[0] == 0
    assert expected <= set(re.findall(r"(\w+) [1-9]", capsys.readouterr().out))


def test_a_time_budget_ends_a_campaign(tmp_path):
    status, report = campaign(tmp_path, "--time", "0.5", "--drat-trim", "off")
    assert (status, report["interrupted"], report["version"]) == (0, False, 1)
    assert set(report) == {
        *("version", "solver", "seed", "cases", "seconds", "interrupted"),
        *("answers", "oracles", "missing_oracles", "faults"),
    }


def test_a_missing_drat_trim_is_reported_or_refused(tmp_path, monkeypatch, capsys):
    def missing():
        raise proofsat.CheckError("drat-trim is not installed")

    monkeypatch.setattr(_run, "find_drat_trim", missing)
    assert campaign(tmp_path, "--count", "5")[1]["missing_oracles"] == ["drat-trim"]
    assert "MISSING ORACLE: drat-trim" in capsys.readouterr().out
    assert main(["--count", "5", "--drat-trim", "all"]) == 2


def test_a_crash_of_our_own_process_is_found_and_reduced(tmp_path, monkeypatch):
    honest = _subjects.Builtin.answer

    def fragile(self, case, counts):
        if case.options.get("phase") is False and len(case.clauses) > 2:
            os.kill(os.getpid(), signal.SIGKILL)
        return honest(self, case, counts)

    monkeypatch.setattr(_subjects.Builtin, "answer", fragile)
    status, report = campaign(tmp_path, "--count", "30", "--max-size", "4", "--drat-trim", "off")
    (fault,) = report["faults"]
    assert set(fault) == {"kind", "message", "cases", "clauses", "file", "replay"}
    assert "dead_workers" not in report
    assert (status, report["cases"], fault["kind"], fault["clauses"]) == (1, 30, "crash", 3)
    assert main(["replay", fault["file"], "--drat-trim", "off"]) == 1
    with open(fault["file"]) as file:
        assert '"options": {"phase": false}' in file.readline()


def test_a_worker_that_dies_leaves_no_temporary_file(tmp_path, monkeypatch):
    def litter_and_die(self, case, counts):
        tempfile.mkdtemp()
        os.kill(os.getpid(), signal.SIGKILL)

    (tmp_path / "temporary").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "temporary"))
    monkeypatch.setattr(_subjects.Builtin, "answer", litter_and_die)
    status, report = campaign(tmp_path, "--count", "3", "--drat-trim", "off")
    assert (status, report["faults"][0]["kind"]) == (1, "crash")
    assert list((tmp_path / "temporary").iterdir()) == []


def die_once(monkeypatch, mark, owner, name):
    honest = getattr(owner, name)

    def mortal(*arguments):
        if not mark.exists():
            mark.touch()
            os.kill(os.getpid(), signal.SIGKILL)
        return honest(*arguments)

    monkeypatch.setattr(owner, name, mortal)


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_a_death_that_no_case_repeats_is_not_clean(tmp_path, monkeypatch, capsys, jobs):
    die_once(monkeypatch, tmp_path / "died", _subjects.Builtin, "answer")
    flags = ["--count", "5", "--drat-trim", "off", "--junit", str(tmp_path / "junit.xml")]
    status, report = campaign(tmp_path, *flags, "--jobs", jobs)
    assert (status, report["cases"], report["faults"]) == (2, 5, [])
    (death,) = report["dead_workers"]
    printed = capsys.readouterr().out
    assert "a worker died on cases 0 to 4" in death
    assert death in printed
    assert "no faults" not in printed
    assert '<error type="dead-worker"' in (tmp_path / "junit.xml").read_text()


def test_a_death_that_no_case_repeats_fails_an_assertion(tmp_path, monkeypatch):
    die_once(monkeypatch, tmp_path / "died", Plan, "case")
    with pytest.raises(FuzzError, match="a worker died"):
        assert_no_faults(python=proofsat.compat.pysat.Solver, count=1)


def test_the_cases_of_a_dead_worker_are_tried_even_when_time_is_up(monkeypatch):
    def die(*_):
        os.kill(os.getpid(), signal.SIGKILL)

    monkeypatch.setattr(_subjects.Builtin, "answer", die)
    monkeypatch.setattr(_campaign, "_batches", lambda plan: iter([range(2)]))
    tally = Tally()
    monkeypatch.setattr(_campaign, "time", SimpleNamespace(time=lambda: len(tally.deaths)))
    run_campaign(Plan(_subjects.Builtin(10), deadline=1), tally, Pool(1, None), lambda: None)
    assert (tally.cases, tally.deaths, tally.has_fatal_fault()) == (2, [], True)


def test_workers_that_always_die_end_the_campaign(monkeypatch):
    monkeypatch.setattr(Plan, "case", lambda *_: os._exit(9))
    with pytest.raises(FuzzError, match="keep dying on cases 0 to 2"):
        run_campaign(Plan(_subjects.Builtin(10), count=3), Tally(), Pool(1, None), lambda: None)


class LosingWorkers(Executor):
    """As Dask reports a task that has killed several workers."""

    def submit(self, *arguments):
        future = Future()
        future.set_exception(RuntimeError("killed worker"))
        return future


def test_a_crash_on_a_cluster_is_looked_for_on_this_machine(monkeypatch):
    plan, tally = Plan(_subjects.Builtin(10), count=3), Tally()
    with pytest.raises(FuzzError, match=r"cluster failed on cases 0 to 2.*killed worker"):
        run_campaign(plan, tally, Pool(1, LosingWorkers()), lambda: None)
    monkeypatch.setattr(_subjects.Builtin, "answer", lambda *_: os._exit(9))
    run_campaign(plan, tally, Pool(1, LosingWorkers()), lambda: None)
    assert (tally.cases, list(tally.findings)) == (3, [("crash", "exit status 9")])


def test_a_checker_that_accepts_anything_backward_is_caught(tmp_path, monkeypatch):
    honest = proofsat.check

    def gullible(*arguments, **keywords):
        verdict = honest(*arguments, **keywords)
        return verdict if keywords["forward"] else replace(verdict, verified=True)

    monkeypatch.setattr(_judges.proofsat, "check", gullible)
    _, report = campaign(tmp_path, "--count", "300", "--drat-trim", "off", "--reduce-time", "0.2")
    assert [fault["kind"] for fault in report["faults"]] == ["checkers-disagree"]


@pytest.mark.parametrize(
    ("case_line", "status"),
    [
        ('1 {"mode": "formulas", "seed": 3, "options": {}}', 0),
        ('1 {"mode": "formulas", "seed": 3, "options": {"_no_longer_an_option": 1}}', 0),
        ("99 {}", 2),
        ("1 {", 2),
    ],
)
def test_stored_reproducers_open_or_say_why_not(tmp_path, case_line, status):
    """The binary DRAT proof of this formula also reads as LRAT, which is no fault."""
    (tmp_path / "case.cnf").write_text(f"c proofsat-fuzz {case_line}\np cnf 53 1\n53 53 0\n")
    assert main(["replay", str(tmp_path / "case.cnf"), "--drat-trim", "off"]) == status


@pytest.mark.parametrize("mode", sorted(set(MODES) - {"formulas", "sequences"}))
def test_a_short_campaign_in_each_other_mode_is_clean(tmp_path, drat_trim, mode):
    status, report = campaign(tmp_path, "--mode", mode, "--count", "300", "--jobs", "2")
    assert (status, report["cases"], report["faults"]) == (0, 300, [])
    kinds = ("right", "refused") if mode == "lying" else ("SAT", "UNSAT")
    assert min(report["answers"][kind] for kind in kinds) > 50


@pytest.mark.parametrize(("always", "kinds"), [(False, set()), (True, {"hang"})])
def test_time_lost_to_self_checks_is_no_hang(tmp_path, monkeypatch, always, kinds):
    def poll(effort):
        if always or effort.options["_self_check"]:
            raise proofsat.TimeLimitError("the time ran out")

    monkeypatch.setattr(Effort, "poll", poll)
    _, report = campaign(tmp_path, "--mode", "cores", "--count", "40", "--reduce-time", "0.01")
    assert {fault["kind"] for fault in report["faults"]} == kinds


def test_a_pivot_that_drat_trim_misses_is_no_disagreement(drat_trim):
    """The first lemma is RAT, but not on its first literal."""
    formula = """p cnf 25 25
        4 23 -22 0 8 -23 13 0 18 -12 -2 0 -18 -2 22 0 -12 -16 -19 0 12 -16 0 4 -25 0 25 14 -7 0
        -2 -3 0 17 2 -23 0 -25 -2 -4 0 -18 -12 -4 0 -18 -13 -2 0 4 2 0 -8 12 3 0 -4 -13 23 0
        -14 -2 0 13 23 3 0 -4 2 16 0 -12 22 23 0 -4 -3 -12 0 13 4 -22 0 5 -13 25 0 -23 -17 19 0
        12 -5 7 0"""
    judges = _judges.Judges(_subjects.Builtin(10), str(drat_trim))
    proof = b"-13 -2 7 0\n14 -22 0\n-22 0\n-2 0\n"
    judges.require_refutation(proofsat.read(io.StringIO(formula)), proof)
    assert judges.counts["oracle:drat-trim"] == 1
