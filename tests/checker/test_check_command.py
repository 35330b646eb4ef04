"""The command's lines and exit statuses, and the kernel as a program of its own."""

import json
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from proofsat_checker import kernel
from proofsat_checker._front.cli import check_command as main
from tests.checker import proof_cases as cases

COMMAND = [sys.executable, "-m", "proofsat_checker"]


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("f.cnf").write_bytes(cases.dimacs(cases.SQUARE))
    Path("sloppy.cnf").write_text("p cnf 1 5\n1 0\n-1 0\n")
    Path("good").write_text("2 0\n0\n")
    Path("bad").write_text("c nothing\n0\n")


@pytest.mark.parametrize("flags", [["--kernel"], ["--confirm", "kernel"]])
def test_a_verified_proof_exits_with_0(capsys, flags):
    assert main(["f.cnf", "good", *flags], "check") == 0
    assert capsys.readouterr().out.splitlines()[-2:] == ["c confirmed by: kernel", "s VERIFIED"]


def test_a_refusal_exits_with_1_and_says_where(capsys):
    assert main(["f.cnf", "bad"], "check") == 1
    *_, why, answer = capsys.readouterr().out.splitlines()
    assert why.startswith("c step 1, line 2: the empty clause does not follow")
    assert answer == "s NOT VERIFIED"


@pytest.mark.parametrize(
    "arguments",
    [
        "f.cnf",
        "f.cnf missing",
        "good f.cnf",
        "- -",
        "f.cnf good --timeout 0",
        "f.cnf good --timeout nan",
        "f.cnf good --write-core f.cnf",
        "f.cnf good --write-core no/folder",
        "f.cnf good --write-core .",
        "sloppy.cnf good --strict",
    ],
)
def test_what_cannot_be_checked_exits_with_2_and_no_answer(arguments, capsys):
    assert main(arguments.split(), "check") == 2
    captured = capsys.readouterr()
    assert captured.out == ""
    assert "check: error: " in captured.err


def test_warnings_go_to_stderr(capsys):
    assert main(["sloppy.cnf", "good"], "check") == 0
    assert capsys.readouterr().err.startswith("check: warning: ")


def test_json_holds_the_whole_verdict(capsys):
    assert main(["f.cnf", "good", "--json"], "check") == 0
    assert json.loads(capsys.readouterr().out) == {
        "verified": True,
        "proof_format": "drat",
        "answers": [],
        "needed_members": 0,
        **dict.fromkeys(["explanation", "reason", "step", "line", "offset", "lemma"]),
        **dict.fromkeys(["value", "bound", "optimal"]),
        "lemmas": 1,
        **dict.fromkeys(["rat_lemmas", "ignored_deletions", "unmatched_deletions"], 0),
        "confirmed_by": [],
        "core": [1, 2, 3, 4],
    }


def test_a_proof_may_be_piped():
    done = subprocess.run([*COMMAND, "f.cnf", "-"], input=b"a\4\0a\0", capture_output=True)
    assert (done.returncode, done.stdout.splitlines()[-1]) == (0, b"s VERIFIED")


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_ctrl_c_stops_the_check_and_leaves_no_output():
    before = set(Path().iterdir())
    with subprocess.Popen(
        [*COMMAND, "sloppy.cnf", "-", "--write-core", "core"],
        stdin=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        assert b"warning" in process.stderr.readline()  # so the check has begun
        process.send_signal(signal.SIGINT)
        assert process.wait() == 2
        assert b"interrupted" in process.stderr.read()
    assert set(Path().iterdir()) == before


def test_ctrl_c_that_lands_in_a_finaliser_is_not_lost(monkeypatch, capsys):
    class Unlucky:
        def __del__(self):
            raise KeyboardInterrupt

    def wait(**_):
        Unlucky()
        for _ in range(3000):
            time.sleep(0.01)
        pytest.fail("the check went on")

    monkeypatch.setattr("proofsat_checker._front.cli.check", wait)
    assert main(["f.cnf", "good"], "check") == 2
    assert "interrupted" in capsys.readouterr().err


def test_importing_the_package_or_the_hinted_checker_loads_no_front_end():
    code = "import sys, proofsat_checker._inference; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "proofsat_checker._front.check" not in loaded


def test_the_kernel_runs_when_copied_out():
    shutil.copy(kernel.__file__, "kernel.py")
    assert main(["f.cnf", "good", "--write-lrat", "f.lrat"], "check") == 0
    command = [sys.executable, "-I", "-S", "kernel.py", "f.cnf"]
    runs = [
        subprocess.run([*command, name], capture_output=True) for name in ("f.lrat", "bad", "x")
    ]
    assert [run.returncode for run in runs] == [0, 1, 2]
    assert runs[0].stdout.split() == [b"s", b"VERIFIED"]


@pytest.mark.parametrize(
    "formula",
    [b"1 0\n-1 0", b"p cnf 1 2\n1 0 -1 0", b"p cnf 1 2\n1 0\n-1", b"p cnf 0 2\n1 0\n-1 0", b""],
)
def test_the_kernel_reads_only_regular_formulas(formula):
    with pytest.raises(kernel.RefusalError, match="formula"):
        kernel.verify(formula.splitlines(), [b"3 0 1 2 0"])
