"""The benchmark measures fairly and catches wrong answers. Scripts stand in for the solvers."""

import gzip
import json
import sys

import pytest

from bench import peers, solve
from bench.measure import run
from bench.report import charged, mean_ratio

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="the benchmark needs POSIX")

SATISFIABLE = "1 2 0\n-1 0\n"
UNSATISFIABLE = "1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n"
SAYS_SAT = "echo s SATISFIABLE; echo v -1 2 0; exit 10"
SAYS_UNSAT = "echo s UNSATISFIABLE; exit 20"


@pytest.fixture
def benchmark(tmp_path, monkeypatch):
    """Runs one formula through solvers given as shell scripts; returns exit status and JSON."""

    def start(body, scripts, *options, real=()):
        programs = {path.name: path for path in real}
        for name, script in scripts.items():
            programs[name] = tmp_path / name
            programs[name].write_text(f"#!/bin/sh\n{script}\n")
            programs[name].chmod(0o755)
        monkeypatch.setattr(peers, "find", programs.__getitem__)
        text = f"c untidy\r\np cnf 2 {body.count('0')}\r\n{body}%\n0\n"
        (tmp_path / "f.cnf.gz").write_bytes(gzip.compress(text.encode()))
        figures = tmp_path / "figures.json"
        status = solve.main([str(tmp_path), "--json", str(figures), *options])
        return status, json.loads(figures.read_text())["formulas"]["f.cnf.gz"]

    return start


def test_a_run_gives_output_errors_and_exit_status():
    done = run(["sh", "-c", 'echo "$0"; echo bad >&2; exit 10', "two words"], 60)
    assert (done.output, done.errors, done.exit_status) == ("two words\n", "bad\n", 10)
    assert not done.timed_out


def test_a_run_is_stopped_at_its_limit():
    done = run(["sleep", "1000"], 0.05)
    assert done.timed_out
    assert done.exit_status < 0


def test_peak_memory_is_the_commands_own():
    ballast = b"x" * 100_000_000
    assert run(["true"], 60).usage.memory < len(ballast) // 5
    assert run([sys.executable, "-c", "b'x' * 50_000_000"], 60).usage.memory > 50_000_000


def test_the_mean_shifts_times_and_doubles_a_time_out():
    ours = [charged(0.1, True, 60), charged(60, False, 60)]
    assert mean_ratio(ours, [0.0, 119.9]) == pytest.approx((2 * 120.1 / 120) ** 0.5)


def test_every_solver_gets_the_same_clean_copy(benchmark, tmp_path):
    scripts = {
        "proofsat": f'cat "$2" >> {tmp_path}/seen; {SAYS_SAT}',
        "kissat": f'cat "$2" >> {tmp_path}/seen; {SAYS_SAT}',
        "minisat": f'cat "$2" >> {tmp_path}/seen; printf "SAT\\n-1 2 0\\n" > "$3"; exit 10',
        "drat-trim": "exit 1",
    }
    status, outcomes = benchmark(SATISFIABLE, scripts)
    assert status == 0
    assert [outcome["status"] for outcome in outcomes.values()] == ["SAT"] * 4
    assert (tmp_path / "seen").read_text() == f"p cnf 2 2\n{SATISFIABLE}" * 3


@pytest.mark.parametrize(
    ("script", "fault"),
    [
        ("echo s SATISFIABLE; echo v 1 2 0; exit 10", "does not satisfy clause 2"),
        ("echo s SATISFIABLE; echo v 1 -1 0; exit 10", "both ways"),
        ("echo s SATISFIABLE; echo v -1 2 0; exit 20", "but it printed"),
        ("echo broken >&2; exit 3", "exit status 3 broken"),
        (SAYS_UNSAT, "kissat found a model"),
    ],
)
def test_a_wrong_answer_is_a_fault(benchmark, script, fault):
    scripts = {"proofsat": script, "kissat": SAYS_SAT}
    status, outcomes = benchmark(SATISFIABLE, scripts, "--solvers", "proofsat", "kissat")
    assert status == 1
    assert fault in outcomes["proofsat"]["fault"]
    assert outcomes["kissat"]["fault"] is None


@pytest.mark.parametrize(("proof", "expected"), [(r"a\002\000a\000", 0), (r"a\000", 1)])
def test_drat_trim_judges_the_proofs(benchmark, drat_trim, proof, expected):
    scripts = {
        "proofsat": f'[ -n "$4" ] && printf "{proof}" > "$4"; {SAYS_UNSAT}',
        "kissat": f'printf "{proof}" > "$3"; {SAYS_UNSAT}',
    }
    options = ["--verify-proofs", "--solvers", "proofsat", "kissat+drat-trim"]
    status, outcomes = benchmark(UNSATISFIABLE, scripts, *options, real=[drat_trim])
    assert status == expected
    assert [bool(outcome["fault"]) for outcome in outcomes.values()] == [bool(expected)] * 2


@pytest.mark.parametrize(
    ("satsuma", "status", "fault"),
    [
        (f"echo '{SAYS_SAT}' > \"$5\"", "SAT", None),
        ("echo 'echo s SATISFIABLE; echo v 1 0; exit 10' > \"$5\"", "SAT", "clause 2"),
        ("echo broken >&2; exit 1", "UNKNOWN", "exit status 1 broken"),
    ],
)
def test_kissat_gets_what_satsuma_wrote(benchmark, satsuma, status, fault):
    scripts = {"satsuma": satsuma, "kissat": '. "$2"'}
    _, outcomes = benchmark(SATISFIABLE, scripts, "--solvers", "satsuma+kissat")
    (outcome,) = outcomes.values()
    assert outcome["status"] == status
    assert fault in outcome["fault"] if fault else outcome["fault"] is None


@pytest.mark.parametrize("verdict", [0, 1])
def test_a_timed_proof_is_checked_afterwards(benchmark, tmp_path, verdict):
    calls = tmp_path / "calls"
    script = f'echo "$1 $3 $4" >> {calls}; [ "$1" = check ] && exit {verdict}; {SAYS_UNSAT}'
    solvers = ["proofsat+proof", "two-jobs+proof"]
    status, row = benchmark(UNSATISFIABLE, {"proofsat": script}, "--solvers", *solvers)
    assert [status, *(row[name]["fault"] is not None for name in solvers)] == [verdict] * 3
    assert "solve --proof" in calls.read_text()
    assert "solve --jobs 2" in calls.read_text()


def test_a_missing_peer_is_named_with_the_way_to_get_it(tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr("sysconfig.get_path", lambda _: str(tmp_path))
    assert solve.main([str(tmp_path), "--solvers", "kissat"]) == 2
    assert "pip install '.[bench]'" in capsys.readouterr().err


def test_the_ratio_is_also_given_by_answer(benchmark, capsys):
    scripts = {"proofsat": SAYS_UNSAT, "kissat": SAYS_UNSAT}
    benchmark(UNSATISFIABLE, scripts, "--solvers", *scripts)
    output = capsys.readouterr().out
    assert "UNSAT formulas (1): the CPU ratio to kissat is" in output
    assert "\nSAT formulas" not in output
