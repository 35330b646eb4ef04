"""`proofsat solve` as a user runs it."""

import gzip
import json
import os
import pty
import signal
import subprocess
import sys

import pytest

from tests.formulas import dimacs, hopeless, pigeons
from tests.oracles import assert_strict_lrat, satisfies

COMMAND = [sys.executable, "-m", "proofsat"]
SAT, UNSAT, HOPELESS = dimacs([[1, 2], [-1]]), dimacs(pigeons(3)), dimacs(hopeless())


@pytest.fixture(autouse=True)
def _in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(*arguments, text=""):
    return subprocess.run([*COMMAND, *arguments], input=text, capture_output=True, text=True)


def values(output):
    lines = [line for line in output.splitlines() if line.startswith("v ")]
    assert max(map(len, lines)) <= 80
    return [int(word) for line in lines for word in line.split()[1:]]


@pytest.mark.parametrize(
    ("text", "flags", "status", "answer", "checked"),
    [
        (SAT, [], 10, "SATISFIABLE", "c certified: the model"),
        (UNSAT, [], 20, "UNSATISFIABLE", "c certified: the refutation"),
        (UNSAT, ["--no-certify"], 20, "UNSATISFIABLE", "c not certified"),
        (HOPELESS, ["--timeout", "0.1"], 0, "UNKNOWN", "c no answer"),
        (HOPELESS, ["--conflicts", "9", "--stats"], 0, "UNKNOWN", "c conflicts:"),
        (SAT, ["--assume", "-2,3"], 20, "UNSATISFIABLE", "c failed assumptions: -2\n"),
        (SAT, ["--expect", "sat"], 0, "SATISFIABLE", "c certified"),
        (SAT, ["--expect", "unsat"], 1, "SATISFIABLE", "c certified"),
        (HOPELESS, ["--expect", "unsat", "--conflicts", "1"], 1, "UNKNOWN", "c no answer"),
    ],
)
def test_answers_and_exit_statuses(text, flags, status, answer, checked):
    result = run("solve", "-", *flags, text=text)
    assert (result.returncode, result.stderr) == (status, "")
    assert [line for line in result.stdout.splitlines() if line[0] not in "cv"] == [f"s {answer}"]
    assert checked in result.stdout


def test_it_can_be_called_as_kissat_is(tmp_path):
    (tmp_path / "f.cnf.gz").write_bytes(gzip.compress(UNSAT.encode()))
    result = run("-q", "f.cnf.gz", "f.lrat")
    assert (result.returncode, result.stdout) == (20, "s UNSATISFIABLE\n")
    assert_strict_lrat(pigeons(3), (tmp_path / "f.lrat").read_text())
    assert "s VERIFIED" in run("check", "f.cnf.gz", "f.lrat").stdout


def test_value_lines_cover_the_header_unless_it_is_huge():
    numbers = values(run("-", text="p cnf 500 2\n3 0\n-3 400 0\n").stdout)
    assert [abs(lit) for lit in numbers] == [*range(1, 501), 0]
    assert satisfies(numbers[:-1], [[3], [400]])
    assert values(run("-", text="p cnf 2000000000 1\n3 0\n").stdout) == [3, 0]
    assert values(run("-", text="p cnf 0 0\n").stdout) == [0]


def test_json_is_one_object():
    report = json.loads(run("solve", "-", "--json", text=SAT).stdout)
    assert set(report.pop("stats")) == {
        *("solves", "seconds", "conflicts", "decisions"),
        *("propagations", "restarts", "lemmas", "deletions"),
    }
    assert report == {"status": "SAT", "certified": True, "model": [-1, 2], "failed": []}


def test_a_warning_goes_to_stderr_and_strict_makes_it_an_error():
    lenient, strict = (run("-", *flags, text="p cnf 1 5\n1 0\n") for flags in ([], ["--strict"]))
    assert (lenient.returncode, strict.returncode, strict.stdout) == (10, 1, "")
    assert lenient.stderr.startswith("proofsat: warning: ")
    assert strict.stderr.startswith("proofsat: error: ")


@pytest.mark.parametrize(
    ("arguments", "status", "cause"),
    [
        (["missing.cnf"], 1, "missing.cnf: No such file"),
        (["."], 1, "directory"),
        (["-", "no/such/folder"], 1, "cannot write no/such/folder"),
        (["slove", "-"], 2, "did you mean 'solve'?"),
        (["-", "p", "--lrat", "--proof-format", "drat"], 2, "other flags say lrat"),
        (["-", "--timeout", "-1"], 2, "timeout"),
        (["-", "--assume", "x"], 2, "no variable is named 'x'"),
        (["-", "--seed", "-1"], 2, "seed"),
        (["-", "a", "--proof", "b"], 2, "once"),
    ],
)
def test_errors_name_their_cause(arguments, status, cause):
    result = run(*arguments, text=SAT)
    assert (result.returncode, result.stdout) == (status, "")
    assert cause in result.stderr
    assert "Traceback" not in result.stderr


def test_a_closed_pipe_ends_quietly():
    reader, writer = os.pipe()
    os.close(reader)
    result = subprocess.run(
        [*COMMAND, "-"], input=SAT, stdout=writer, stderr=subprocess.PIPE, text=True
    )
    os.close(writer)
    assert (result.returncode, result.stderr) == (1, "")


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_terminal_shows_progress_and_a_signal_gives_unknown(tmp_path, number):
    (tmp_path / "f.cnf").write_text(HOPELESS)
    screen, terminal = pty.openpty()
    with subprocess.Popen(
        [*COMMAND, "f.cnf", "--timeout", "60"], stdout=subprocess.PIPE, stderr=terminal, text=True
    ) as process:
        os.close(terminal)
        assert b"conflicts" in os.read(screen, 1000)
        process.send_signal(number)
        assert process.stdout.read().endswith("s UNKNOWN\n")
    os.close(screen)
    assert process.returncode == 0


def test_an_icnf_file_gets_an_answer_for_each_query_and_one_proof(tmp_path):
    (tmp_path / "f.icnf").write_text("p inccnf\n1 2 0\na -1 0\n-2 0\na -1 0\n-1 0\na 0\n")
    result = run("solve", "f.icnf", "--proof", "f.lidrup", "--json")
    reports = map(json.loads, result.stdout.splitlines())
    assert [(report["model"], report["failed"]) for report in reports] == [
        ([-1, 2], []),
        (None, [-1]),
        (None, []),
    ]
    assert result.returncode == 20
    verdict = json.loads(run("check", "f.icnf", "f.lidrup", "--json").stdout)
    assert (verdict["verified"], verdict["answers"]) == (True, ["SAT", "UNSAT", "UNSAT"])
    assert run("solve", "f.icnf", "--proof", "f.lrat").returncode == 2


@pytest.mark.parametrize(
    ("flags", "status", "said"),
    [
        (["wifi,-3"], 10, "v 1 2 -3 0"),
        (["-radio#3 wifi", "--all"], 10, "v 1 2 -3 0"),
        (["wifi", "--assume", "radio#3"], 20, "s UNSATISFIABLE"),
        (["radio"], 2, "variables 2 and 3 are both named 'radio'"),
        (["wfii"], 2, "did you mean 'wifi'?"),
    ],
)
def test_assumptions_go_by_name_even_on_standard_input(flags, status, said):
    text = "c 1 wifi\nc 2 radio\nc 3 radio\np cnf 3 2\n-1 2 0\n-1 -3 0\n"
    result = run("solve", "-", "--assume", *flags, text=text)
    assert result.returncode == status
    assert said in result.stdout + result.stderr
