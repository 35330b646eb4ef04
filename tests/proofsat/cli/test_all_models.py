"""`proofsat solve --all`."""

import json
import subprocess
import sys
from itertools import product

import pytest

from proofsat._cli.main import main

CLAUSES = [[1, 2], [-1, 4]]
TEXT, ENDLESS = "p cnf 5 2\n1 2 0\n-1 4 0\n", "p cnf 70 1\n1 2 0\n"


@pytest.fixture
def listed(tmp_path, capsys):
    def run(text, *flags):
        (tmp_path / "f.cnf").write_text(text)
        status = main(["solve", str(tmp_path / "f.cnf"), "--all", *flags])
        return status, capsys.readouterr().out.splitlines()

    return run


def models_of(clauses):
    rows = product(*((-var, var) for var in range(1, 6)))
    return sorted(list(row) for row in rows if not any(map(set(row).isdisjoint, clauses)))


def test_models_range_over_the_header(listed):
    status, (first, *lines, last) = listed(TEXT)
    assert (status, first) == (10, "s SATISFIABLE")
    assert sorted(list(map(int, line.split()[1:-1])) for line in lines) == models_of(CLAUSES)
    assert last == "c models: 16; certified: that is all of them"


def test_json_under_assumptions(listed):
    report = json.loads(listed(TEXT, "--json", "--assume", "-2,3")[1][0])
    assert sorted(report["models"]) == models_of([*CLAUSES, [-2], [3]])
    assert (report["count"], report["complete"], report["certified"]) == (2, True, True)
    assert not json.loads(listed(TEXT, "--json", "--no-certify")[1][0])["certified"]


def test_no_model_and_the_empty_model(listed):
    assert listed(TEXT, "-q", "--assume", "-1 -2") == (20, ["s UNSATISFIABLE"])
    assert listed("p cnf 0 0\n", "-q") == (10, ["s SATISFIABLE", "v 0"])


def test_a_list_that_is_cut_short_says_so(listed):
    assert listed(ENDLESS, "-q", "-n", "--timeout", "0.05")[1][-1].endswith("there may be more")
    status, (line,) = listed(ENDLESS, "--json", "--timeout", "0")
    assert (status, json.loads(line)["complete"]) == (0, False)


def test_a_huge_header_is_refused(listed):
    assert listed("p cnf 2000000000 1\n1 0\n") == (2, [])


@pytest.mark.parametrize("flags", ["--proof p", "--conflicts 0", "--jobs 2", "--algorithm dpll"])
def test_flags_that_it_cannot_honour_are_named(listed, capsys, flags):
    with pytest.raises(SystemExit, match="2"):
        listed(TEXT, *flags.split())
    assert f"--all does not go with {flags.split()[0]}" in capsys.readouterr().err


def test_a_closed_pipe_ends_it_quietly(tmp_path):
    (tmp_path / "f.cnf").write_text(ENDLESS)
    command = [sys.executable, "-m", "proofsat", "solve", tmp_path / "f.cnf", "--all"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as child:
        assert child.stdout.readline() == b"s SATISFIABLE\n"
        child.stdout.close()
        assert (child.wait(30), child.stderr.read()) == (1, b"")
