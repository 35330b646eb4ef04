"""The fuzzer finds each planted fault, names its kind, and shrinks it to a few clauses."""

import shlex
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

import proofsat
from proofsat_fuzz import main
from tests.formulas import dimacs, pigeons
from tests.fuzz import campaigns

SOLVER = Path(__file__).with_name("faulty_solver.py")


@pytest.fixture(autouse=True)
def _without_a_sanitizer_in_the_solver(monkeypatch):
    """It runs thousands of times and holds no code of ours."""
    monkeypatch.delenv("LD_PRELOAD", raising=False)


def command(fault, *more):
    return shlex.join([sys.executable, "-IS", str(SOLVER), fault, "{cnf}", "{proof}", *more])


def campaign(tmp_path, solver, *flags):
    small = ("--count", "60", "--max-size", "9", "--drat-trim", "off")
    return campaigns.campaign(tmp_path, "--solver", solver, *small, *flags)


def test_the_solver_without_a_fault_is_not_blamed(tmp_path, drat_trim):
    status, report = campaign(tmp_path, command("none"), "--drat-trim", "sample")
    assert (status, report["faults"]) == (0, [])
    assert report["oracles"]["checker"] == report["answers"]["UNSAT"] > 0
    assert report["oracles"]["model"] == report["answers"]["SAT"] > 0
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("fault", "kind"),
    [
        ("dropped-literal", "bad-proof"),
        ("unlogged-lemma", "bad-proof"),
        ("early-deletion", "bad-proof"),
        ("unflushed-proof", "bad-proof"),
        ("flipped-bit", "bad-model"),
        ("one-branch", "wrong-answer"),
        ("skips-last-clause", "wrong-answer"),
        ("wide-clause", "wrong-answer"),
        ("segfault", "crash"),
        ("exception", "crash"),
        ("wrong-word", "malformed-output"),
        ("wrong-exit", "malformed-output"),
        ("unended-model", "malformed-output"),
        ("lost-model", "malformed-output"),
    ],
)
def test_a_planted_fault_is_caught_and_reduced(tmp_path, fault, kind):
    status, report = campaign(tmp_path, command(fault), "--jobs", "2")
    assert status == 1
    found = next(found for found in report["faults"] if found["kind"] == kind)
    assert len(proofsat.read(found["file"])) == found["clauses"] <= 15
    assert main([*shlex.split(found["replay"])[1:], "--drat-trim", "off"]) == 1
    assert main(["replay", found["file"], "--solver", command("none"), "--drat-trim", "off"]) == 0


def test_a_hung_solver_is_killed_with_its_children(tmp_path):
    pids = tmp_path / "pids"
    status, report = campaign(tmp_path, command("hang", str(pids)), "--timeout", "0.3")
    assert status == 1
    assert [(found["kind"], found["clauses"] <= 15) for found in report["faults"]] == [
        ("hang", True)
    ]
    assert survivors(pids) == []


def test_no_solver_outlives_a_worker_that_is_stopped_between_two_cases(tmp_path):
    pids = tmp_path / "pids"
    flags = ["--timeout", "0.2", "--reduce-time", "0.01", "--jobs", "2", "--count", "200"]
    for seed in "12345":
        assert campaign(tmp_path, command("hang", str(pids)), *flags, "--seed", seed)[0] == 1
    assert survivors(pids) == []


def survivors(pids):
    listing = ["ps", "-o", "stat=", "-p", ",".join(pids.read_text().split())]
    states = subprocess.run(listing, capture_output=True, text=True).stdout.split()
    return [state for state in states if not state.startswith("Z")]


def test_reduce_works_on_any_file_and_keeps_it(tmp_path):
    original, small = tmp_path / "big.cnf", tmp_path / "small.cnf"
    original.write_text(dimacs(pigeons(3)))
    flags = ["--solver", command("segfault"), "--drat-trim", "off"]
    assert main(["reduce", str(original), "-o", str(small), *flags]) == 1
    assert len(proofsat.read(small)) <= 4
    assert main(["reduce", str(small), "-o", str(small), *flags]) == 2
    assert main(["reduce", str(original), "--drat-trim", "off"]) == 2
    assert original.read_text() == dimacs(pigeons(3))


def test_the_corpus_is_replayed_and_solver_output_stays_text_in_junit(tmp_path):
    (tmp_path / "corpus").mkdir()
    (tmp_path / "corpus" / "old.cnf").write_text(dimacs(pigeons(2)))
    flags = ["--count", "0", "--corpus", str(tmp_path / "corpus"), "--junit", str(tmp_path / "x")]
    status, report = campaign(tmp_path, command("exception"), *flags)
    assert (status, report["cases"]) == (1, 1)
    (failure,) = ElementTree.parse(tmp_path / "x").iter("failure")
    assert r"<trail> & \x1b[31m\x00 underflow" in failure.get("message")


@pytest.mark.parametrize("solver", ["no-such-solver {cnf}", "'unclosed", " "])
def test_a_command_that_cannot_run_is_no_fault(solver, capsys):
    assert main(["--solver", solver, "--drat-trim", "off"]) == 2
    assert "proofsat-fuzz: error:" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--solver", "sh -c 'echo s UNKNOWN' {cnf}"], "no answer but UNKNOWN"),
        (["--solver", "true", "--drat-trim", "all"], "{proof}"),
    ],
)
def test_a_run_that_could_judge_nothing_does_not_pass(flags, cause, capsys):
    assert main(["--count", "8", *flags]) == 2
    assert cause in capsys.readouterr().err


def test_the_output_folder_can_be_the_corpus_from_the_first_run(tmp_path, capsys):
    flags = ["--corpus", str(tmp_path / "out"), "--count", "8"]
    assert campaign(tmp_path, command("wrong-exit"), *flags)[0] == 1
    assert main(["replay", str(tmp_path / "out"), "--drat-trim", "off"]) == 0
    assert "give --solver" in capsys.readouterr().err


def test_a_fault_in_two_options_keeps_just_those(tmp_path):
    varied = ["--vary", "--a=1 --a=2", "--vary", "--b=1 --b=2 --b=3", "--vary", "--c"]
    status, report = campaign(tmp_path, command("needs-two-options"), *varied)
    assert status == 1
    for found in report["faults"]:
        assert found["words"] == ["--a=2", "--c"]
        assert main([*shlex.split(found["replay"])[1:], "--drat-trim", "off"]) == 1


@pytest.mark.parametrize("word", ["{prof}", "{cfn}", "{Proof}", "{ cnf }", "{proof", "-o=model}"])
def test_a_near_miss_of_a_placeholder_is_refused(word, capsys):
    assert main(["--solver", f"true '{word}'", "--count", "1"]) == 2
    assert "is no placeholder; did you mean {" in capsys.readouterr().err


def test_other_braces_pass_and_what_was_not_seen_is_said(tmp_path, capsys):
    words = [sys.executable, "-IS", str(SOLVER), "none", "{cnf}", str(tmp_path / "unseen")]
    solver = shlex.join([*words, "{print}", "${mode}", "{}"])
    status, report = campaign(tmp_path, solver, "--count", "20", "--vary", "--no-model")
    assert status == 0
    assert (
        f"NOTE: for {report['answers']['UNSAT']} UNSAT answers no proof" in capsys.readouterr().out
    )
    assert "no model was seen" in report["notes"][0]
    assert "notes" not in campaign(tmp_path, command("none"), "--count", "10")[1]
