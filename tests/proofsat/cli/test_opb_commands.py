"""The commands on OPB and WBO files, against brute force."""

import io
import json
import signal
import subprocess
import sys
from itertools import combinations
from random import Random

import pytest

from proofsat._cli.main import main
from proofsat.logic import Problem
from proofsat_fuzz._modes.logic.opb import Written
from proofsat_fuzz._modes.logic.terms import POINTS, common

GOAL = "min: +2 x1 +3 x2 ;\n+1 x1 +1 x2 >= 1 ;\n"
CLASH = "* three\n+1 x1 +1 x2 >= 2 ;\n+1 x3 >= 1 ;\n+2 x1 +2 x2 <= 3 ;\n"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(command, text, *flags):
        (tmp_path / "f").write_bytes(text.encode())
        status = main([command, "f", *flags])
        run.out, run.err = capsys.readouterr()
        return status, [line for line in run.out.splitlines() if line[0] != "c"]

    return run


def drawn(seed, is_weighted):
    """A file, flags that assume something or nothing, and where the hard part then holds."""
    rng = Random(seed)
    file = Written(rng, is_weighted, [rng.sample([1, -2, 3, -1], 2) for _ in range(4)])
    chosen = {place: rng.choice(["", "-", "~"]) for place in rng.sample(range(4), seed % 3)}
    flags = [w for i, sign in chosen.items() for w in ("--assume", sign + file.names[i])]
    points = [p for p in POINTS if all(p >> i & 1 != bool(sign) for i, sign in chosen.items())]
    return file, flags, file.required & sum(1 << point for point in points)


def point_of(lines, file):
    words = [word for line in lines if line[0] == "v" for word in line.split()[1:]]
    assert sorted(word.lstrip("-") for word in words) == sorted(file.names)
    return sum((name in words) << place for place, name in enumerate(file.names))


@pytest.mark.parametrize("seed", range(30))
def test_solve(run, seed):
    file, flags, hard = drawn(seed, False)
    status, lines = run("solve", file.text, *flags)
    if table := hard & common(file.rules):
        assert (status, lines[0], table >> point_of(lines, file) & 1) == (10, "s SATISFIABLE", 1)
    else:
        assert (status, lines) == (20, ["s UNSATISFIABLE"])


@pytest.mark.parametrize("seed", range(40))
def test_relax(run, seed):
    file, flags, table = drawn(seed, seed % 2)
    call, values = file.goal or ("minimize", list(map(file.cost_at, POINTS)))
    table &= common(file.rules if file.goal else [])
    status, lines = run("relax", file.text, *flags)
    if not table:
        assert (status, lines) == (20, ["s UNSATISFIABLE"])
        return
    sign, point = 1 if call == "minimize" else -1, point_of(lines, file)
    least = min(sign * values[p] for p in POINTS if table >> p & 1)
    costs = [sign * int(line[2:]) for line in lines if line[0] == "o"]
    assert (status, costs[-1], sign * values[point], table >> point & 1) == (30, least, least, 1)
    assert costs == sorted(set(costs), reverse=True)
    assert "s OPTIMUM FOUND" in lines
    report = json.loads(run("relax", file.text, "--json", *flags)[1][0])
    assert (report["cost"], report["lower_bound"], report["optimal"]) == (least, least, True)
    assert file.goal or sum(file.costs[member - 1] for member in report["members"]) == least


@pytest.mark.parametrize("seed", range(30))
def test_cores(run, seed):
    file, flags, hard = drawn(seed, seed % 2)
    numbers = range(1, len(file.rules) + 1)
    subsets = [{*each} for size in range(len(numbers) + 1) for each in combinations(numbers, size)]
    clashing = [each for each in subsets if not hard & common(file.rules[n - 1] for n in each)]
    cores = sorted(sorted(each) for each in clashing if not any(x < each for x in clashing))

    def report(*more):
        return json.loads(run("core", file.text, "--json", *flags, *more)[1][0])

    assert sorted(report("--all")["sets"]) == cores
    assert report("--evidence", "why")["members"] in (cores or [None])
    if cores:
        assert main(["check", "why"]) == 0
        run("core", file.text)  # for what that printed
        assert len(report("--smallest")["members"]) == min(map(len, cores))
        assert {*report("--no-minimize")["members"]} in clashing
        assert all(set(s) & set(c) for s in report("--corrections")["sets"] for c in cores)


def test_a_core_is_explained_by_lines(run):
    assert run("core", CLASH, "--explain") == (20, ["s UNSATISFIABLE", "v 1 3 0"])
    assert "c constraint 3, line 4: at_most(3, [x1, x2], weights=[2, 2])" in run.out


def test_json_of_solve_and_its_flags(run):
    status, (line,) = run("solve", GOAL, "--json", "--assume", "-x1")
    assert (status, json.loads(line)["model"]) == (10, {"x1": False, "x2": True})
    status, (line,) = run("solve", GOAL, "--json", "--assume", "-x1 -x2")
    assert (status, json.loads(line)["failed"]) == (20, ["-x1", "-x2"])
    assert run("solve", GOAL, "-q", "-n", "--expect", "sat")[0] == 0
    assert run.out == "s SATISFIABLE\n"


@pytest.mark.parametrize(
    ("words", "advice"),
    [
        ("solve --proof p.drat", "--evidence"),
        ("solve p.drat", "--evidence"),
        ("solve --confirm kernel", "--evidence"),
        ("solve --all", "solutions()"),
        ("solve --jobs 2", "CNF only"),
        ("solve --algorithm dpll", "CNF only"),
        ("solve --conflicts 5", "--timeout"),
        ("solve --assume 1", "no variable is named '1'"),
        ("relax --assume X1", "no variable is named 'X1'"),
        ("core -o p.drat", "--evidence"),
    ],
)
def test_what_makes_no_sense_is_refused(run, tmp_path, words, advice):
    command, *flags = words.split()
    assert run(command, GOAL, *flags) == (2, [])
    assert advice in run.err
    assert not (tmp_path / "p.drat").exists()


def test_files_that_a_command_cannot_take(run):
    assert run("solve", "soft: ;\n[1] +1 x1 >= 1 ;\n") == (2, [])
    assert "proofsat relax" in run.err
    assert run("check", GOAL, "f")[0] != 0
    assert "OPB" in run.err + run.out


@pytest.mark.parametrize("command", ["solve", "core", "relax"])
def test_errors_timeouts_and_standard_input(run, monkeypatch, command):
    assert run(command, GOAL + "+0.5 x1 >= 1 ;") == (1, [])
    assert "f:3: " in run.err
    assert run(command, "* #variable= 1\n" + GOAL, "--strict") == (1, [])
    assert run(command, GOAL, "--timeout", "0", "--assume", "x1") == (0, ["s UNKNOWN"])
    monkeypatch.setattr(sys, "stdin", io.StringIO(GOAL))
    assert main([command, "-"]) in (10, 30)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_ends_the_search(run, monkeypatch, number):
    for command, method in (("solve", "solve"), ("relax", "_optimize")):
        real = getattr(Problem, method)

        def signalled(*given, real=real, **keywords):
            signal.raise_signal(number)
            return real(*given, **keywords)

        monkeypatch.setattr(Problem, method, signalled)
        assert run(command, GOAL) == (0, ["s UNKNOWN"])


def test_assumptions_for_wcnf(run):
    text = "c 2 wifi\nh 1 2 0\n3 -1 0\n5 -2 0\n"
    for assumed in ("wifi", "-1"):
        assert run("relax", text, "--assume", assumed)[1][-3:] == ["o 5", "s OPTIMUM FOUND", "v 01"]
    assert run("relax", text, "--assume", "-1,-2") == (20, ["s UNSATISFIABLE"])


def test_solving_cnf_loads_none_of_this():
    code = (
        "import sys; from proofsat._cli.main import main; main(['solve', '-']);"
        "assert not [name for name in sys.modules if 'opb' in name or name.endswith('logic')]"
    )
    subprocess.run([sys.executable, "-c", code], input=b"p cnf 1 1\n1 0\n", check=True)
