"""`confirm=` and `--confirm`: no UNSAT answer without a second checker's yes."""

import json
import os
import shutil
import signal
import subprocess
import sys
import sysconfig
import tempfile
import time

import pytest

import proofsat
from proofsat import CertificationError, OptionError, Status
from proofsat_checker import check
from tests.formulas import dimacs, pigeons
from tests.oracles import satisfiable

COMMAND = [sys.executable, "-m", "proofsat", "solve"]
SPLIT = {"jobs": 2, "options": {"_solo_milliseconds": 0}}
CHAIN = [[1, 2], [-1, 3, 3], [-3, 4]]


@pytest.fixture(autouse=True)
def _leaves_no_temporary_file(tmp_path, monkeypatch):
    scratch = tmp_path / "scratch"
    scratch.mkdir()
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("TMPDIR", str(scratch))
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))
    yield
    assert list(scratch.iterdir()) == []


@pytest.fixture(params=["kernel", "drat-trim", "cake_lpr"])
def name(request):
    if request.param == "drat-trim":
        request.getfixturevalue("drat_trim")
    elif request.param == "cake_lpr" and not shutil.which("cake_lpr"):
        pytest.skip("cake_lpr is not on PATH")
    return request.param


@pytest.fixture
def fake(tmp_path, monkeypatch):
    """Makes a shell command stand in for a second checker."""
    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setattr(sysconfig, "get_path", lambda _: str(tmp_path))

    def install(command, name="cake_lpr"):
        (tmp_path / name).write_text(f"#!/bin/sh\n{command}\n")
        (tmp_path / name).chmod(0o755)

    return install


def run(*arguments, text):
    return subprocess.run([*COMMAND, "-", *arguments], input=text, capture_output=True, text=True)


@pytest.mark.parametrize(
    ("clauses", "assumptions", "keywords"),
    [
        (pigeons(5), [], {}),
        (pigeons(3), [], {"algorithm": "dpll"}),
        (pigeons(4), [1], SPLIT),
        (CHAIN, [2, 1, -4, 1], {}),
        ([[]], [], {}),
        ([], [1, -1], {}),
    ],
)
def test_each_checker_confirms_each_kind_of_refutation(name, clauses, assumptions, keywords):
    result = proofsat.solve(clauses, assumptions, confirm=name, **keywords)
    assert (result.status, result.confirmed_by) == (Status.UNSAT, (name,))


def test_a_model_needs_no_second_checker(fake):
    fake("exit 1")
    result = proofsat.solve(CHAIN, confirm="cake_lpr")
    assert (result.status, result.confirmed_by) == (Status.SAT, ())


def test_the_claim_is_the_formula_and_the_failed_assumptions(fake, tmp_path):
    fake('cp "$1" shown.cnf; echo s VERIFIED UNSAT')
    result = proofsat.solve(CHAIN, [2, 1, -4], confirm="cake_lpr")
    shown = list(proofsat.read(tmp_path / "shown.cnf", strict=True))
    assert (shown[:3], sorted(shown[3:]), result.failed) == (CHAIN, [[-4], [1]], [1, -4])
    assert not satisfiable(shown)


@pytest.mark.parametrize("proof", ["f.drat", "f.lrat", "f.lidrup"])
def test_a_proof_file_is_written_beside_it(proof):
    assert proofsat.solve(pigeons(4), proof=proof, confirm="kernel").confirmed_by == ("kernel",)
    assert check(pigeons(4), proof).verified


def test_a_run_resumed_from_a_checkpoint_is_confirmed(fake):
    fake("exit 0")
    with pytest.raises(CertificationError):
        proofsat.solve(pigeons(4), checkpoint="saved", confirm="cake_lpr", **SPLIT)
    result = proofsat.solve(pigeons(4), checkpoint="saved", confirm="kernel", **SPLIT)
    assert result.confirmed_by == ("kernel",)


@pytest.mark.parametrize("keywords", [{}, {"jobs": 2}, SPLIT, {"algorithm": "dpll"}])
def test_every_way_of_solving_waits_for_the_yes(fake, keywords):
    fake("echo c Checking failed at line: 7. Reason: none >&2")
    with pytest.raises(CertificationError, match="cake_lpr refuses it: Checking failed at line: 7"):
        proofsat.solve(pigeons(3), confirm="cake_lpr", **keywords)


@pytest.mark.parametrize(
    ("name", "command", "why"),
    [
        ("cake_lpr", "exit 0", r"no verdict \(exit status 0\): no output"),
        ("cake_lpr", "echo c s VERIFIED UNSAT", "no verdict"),
        ("cake_lpr", "echo s VERIFIED UNSAT; kill -KILL $$", "exit status -9"),
        ("cake_lpr", "echo CakeML heap space exhausted.; exit 1", "heap space exhausted"),
        ("drat-trim", "echo s NOT VERIFIED", "drat-trim refuses it"),
        ("drat-trim", "echo s TIMEOUT", "no verdict"),
    ],
)
def test_anything_but_a_yes_gives_no_answer(fake, name, command, why):
    fake(command, name)
    with pytest.raises(CertificationError, match=why):
        proofsat.solve(pigeons(2), confirm=name)


def test_cake_lpr_gets_a_larger_heap_when_it_runs_out(fake, monkeypatch):
    monkeypatch.delenv("CML_HEAP_SIZE", raising=False)
    fake('[ "$CML_HEAP_SIZE" ] && echo s VERIFIED UNSAT || echo CakeML heap space exhausted.')
    assert proofsat.solve(pigeons(2), confirm="cake_lpr").confirmed_by == ("cake_lpr",)


@pytest.mark.parametrize(
    ("keywords", "why"),
    [
        ({"confirm": "cake"}, "no second checker 'cake'; they are kernel, drat-trim, cake_lpr"),
        ({"confirm": True}, "no second checker True"),
        ({"confirm": "cake_lpr"}, "cake_lpr is not installed"),
        ({"confirm": "kernel", "certify": False}, "cannot be skipped"),
    ],
)
def test_bad_usage_is_refused_before_the_formula_is_read(monkeypatch, keywords, why):
    monkeypatch.setattr(shutil, "which", lambda *_, **__: None)
    with pytest.raises(OptionError, match=why):
        proofsat.solve("missing.cnf", **keywords)


def assert_gone(pid_file):
    with pytest.raises(ProcessLookupError):
        os.kill(int(pid_file.read_text()), 0)


def test_a_timeout_ends_the_second_checker(fake, tmp_path):
    fake("echo $$ > pid; exec sleep 60")
    result = proofsat.solve(pigeons(2), confirm="cake_lpr", timeout=0.5, proof="f.lidrup")
    assert (tmp_path / "f.lidrup").read_text().endswith("s UNKNOWN\n")
    assert (result.status, result.confirmed_by) == (Status.UNKNOWN, ())
    assert_gone(tmp_path / "pid")


def test_ctrl_c_ends_the_second_checker(fake, tmp_path):
    fake("echo $$ > pid; kill -INT $PPID; exec sleep 60")
    with pytest.raises(KeyboardInterrupt):
        proofsat.solve(pigeons(2), confirm="cake_lpr")
    assert_gone(tmp_path / "pid")


@pytest.mark.parametrize(("send", "number"), [(os.killpg, "SIGINT"), (os.kill, "SIGTERM")])
def test_the_command_answers_unknown_on_a_signal(fake, tmp_path, send, number):
    fake("echo $$ > new; mv new pid; exec sleep 60")
    (tmp_path / "f.cnf").write_text(dimacs(pigeons(2)))
    command = [*COMMAND, "f.cnf", "-q", "--confirm", "cake_lpr"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, start_new_session=True) as process:
        while process.poll() is None and not (tmp_path / "pid").exists():
            time.sleep(0.01)
        send(process.pid, getattr(signal, number))
        assert (process.communicate()[0], process.returncode) == (b"s UNKNOWN\n", 0)
    assert_gone(tmp_path / "pid")


def test_the_command_says_who_confirmed_each_query(name):
    queries = "p inccnf\n1 2 0\n1 -2 0\na -1 0\n-1 3 0\na 2 0\na 2 -3 0\n-3 0\na 0\n"
    done = run("--confirm", name, text=queries)
    said = [line for line in done.stdout.splitlines() if line.startswith(("s ", "c confirmed"))]
    refuted = [f"c confirmed: {name} accepted the refutation too", "s UNSATISFIABLE"]
    assert (said, done.returncode) == ([*refuted, "s SATISFIABLE", *refuted, *refuted], 20)


def test_the_command_exits_with_3_and_no_answer_on_a_refusal(fake):
    fake("exit 0")
    done = run("--confirm", "cake_lpr", text=dimacs(pigeons(2)))
    assert (done.stdout, done.returncode) == ("", 3)
    assert "cake_lpr gave no verdict" in done.stderr


def test_json_names_the_second_checker():
    done = run("--confirm", "kernel", "--json", text=dimacs(pigeons(2)))
    assert json.loads(done.stdout)["confirmed_by"] == ["kernel"]


def test_each_of_many_queries_is_confirmed():
    results = proofsat.solve_many(CHAIN, [[1, -4], [1], [-2, -3]], jobs=2, confirm="kernel")
    assert [result.confirmed_by for result in results] == [("kernel",), (), ("kernel",)]


def test_a_program_that_cannot_start_gives_no_answer(fake, tmp_path):
    fake("")
    (tmp_path / "cake_lpr").write_bytes(bytes(8))
    with pytest.raises(CertificationError, match="cake_lpr could not be run"):
        proofsat.solve(pigeons(2), confirm="cake_lpr")
