"""`proofsat relax`."""

import json
import signal

import pytest

from proofsat._cli.main import main
from proofsat_checker._interface import Relaxer

OLD = "p wcnf 5 4 10\n10 -1 -3 0\n4 1 0\n5 3 0\n2 -2 0\n"
NEW = "h -1 -3 0\n4 1 0\n5 3 0\n2 -2 0\n"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(text, *flags, command="relax"):
        (tmp_path / "f").write_text(text)
        status = main([command, "f", *flags])
        return status, [line for line in capsys.readouterr().out.splitlines() if line[0] != "c"]

    return run


@pytest.mark.parametrize(("text", "values"), [(OLD, "v 00100"), (NEW, "v 001")])
def test_an_optimum(run, text, values):
    status, lines = run(text)
    assert (status, lines[-3:]) == (30, ["o 4", "s OPTIMUM FOUND", values])
    costs = [int(line.removeprefix("o ")) for line in lines[:-2]]
    assert costs == sorted(set(costs), reverse=True)


def test_json(run):
    status, (line,) = run(NEW, "--json")
    claims = {"status": "SAT", "certified": True, "optimal": True, "cost": 4, "lower_bound": 4}
    assert (status, json.loads(line)) == (30, claims | {"members": [1], "model": [-1, -2, 3]})
    for ending, (status, (line,)) in [
        ((20, "UNSAT", True, None), run("h 1 0\nh -1 0\n", "--json")),
        ((0, "UNKNOWN", False, None), run(NEW, "--json", "--timeout", "0")),
    ]:
        assert (status, *map(json.loads(line).get, ["status", "certified", "cost"])) == ending


def test_a_long_line_of_values(run):
    assert run("h 2 0\n1 1048577 0\n")[1][-1] == "v 01" + "0" * 1048574 + "1"


def test_the_other_endings(run):
    assert run("h 1 0\nh -1 0\n3 2 0\n") == (20, ["s UNSATISFIABLE"])
    assert run(NEW, "--timeout", "0") == (0, ["s UNKNOWN"])
    assert run("h 1 0\n0.5 1 0\n") == (1, [])
    assert run("p wcnf 1 2 3\n1 1 0\n", "--strict") == (1, [])


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_gives_the_best_so_far(run, monkeypatch, number):
    price = Relaxer.offer_solution
    monkeypatch.setattr(
        Relaxer, "offer_solution", lambda *both: [price(*both), signal.raise_signal(number)]
    )
    status, (cost, verdict, values) = run("3 1 0\n4 -1 0\n")
    assert (status, verdict) == (10, "s SATISFIABLE")
    assert (cost, values) in [("o 3", "v 0"), ("o 4", "v 1")]


def test_a_core_of_wcnf_counts_soft_clauses_from_1_and_its_evidence_checks(run):
    assert run(OLD, "--evidence", "why", command="core") == (20, ["s UNSATISFIABLE", "v 1 2 0"])
    assert run(OLD, "why", command="check")[0] == 0
