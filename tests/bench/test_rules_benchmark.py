"""Every solver of the benchmark gets the same model, and the table reports what they say."""

import json
import lzma
import sys
from importlib.util import find_spec

import pytest

from bench import rules
from bench.rule_rows import read_file
from bench.rule_solvers import Answer

MODULES = {"proofsat": "proofsat", "cp-sat": "ortools", "exact": "exact"}
JOBS = """
a, b, c = ((name, True) for name in "abc")
def pigeons(holes):
    seats = [[((p, h), True) for h in range(holes)] for p in range(holes + 1)]
    return [(None, [(row, ">=", 1, None) for row in seats], 0)] + [
        (f"hole {h}", [(column, "<=", 1, None)], 0) for h, column in enumerate(zip(*seats))]
JOBS = {
    "fits": ("solve", lambda seed: [("one", [([a, b, c], "==", 1, None)], 0)]),
    "clash": ("explain", pigeons),
    "wishes": ("relax", lambda seed: [
        ("room", [([a, b, c], "<=", 5, [3, 3, 2])], 0),
        ("a", [([a], ">=", 1, None)], 4),
        ("b", [([b], ">=", 1, None)], seed),
        ("not c", [([("c", False)], ">=", 1, None)], 1),
        ("two, with c", [([a, b, c], "==", 2, None), ([c], ">=", 1, None)], 7),
    ]),
}
"""
FILES = {
    "new.wcnf": ("c two\nh -1 -2 0\n4 1 0\n5 2 0\n0 -2 0\n", "OPTIMAL", 4),
    "old.wcnf.xz": ("p wcnf 3 4 9\n9 -1 0\n9 -2 0\n3 1 2 0\n2 3 0\n", "OPTIMAL", 3),
    "cost.opb": ("* c\nmin: -3 x1 +2 ~x2\n-1 x3;\n+2*x1 +2*x2 +1*x3 = +3;\n", "OPTIMAL", -2),
    "none.opb.xz": ("+1 x1 +1 x2 >= 2 ;\n+1 ~x1 +1 ~x2 >= 1 ;\n", "UNSAT", None),
}


@pytest.fixture(params=MODULES)
def solver(request):
    """Found but not imported, as ortools and highspy may clash in one process."""
    if find_spec(MODULES[request.param]) is None:
        pytest.skip(f"{request.param} is not installed")
    return request.param


@pytest.fixture
def jobs(tmp_path):
    path = tmp_path / "jobs.py"
    path.write_text(JOBS)
    return str(path)


@pytest.mark.parametrize(
    ("job", "status", "cost"),
    [("fits", "SAT", None), ("clash", "UNSAT", None), ("wishes", "OPTIMAL", 4)],
)
def test_a_job_is_answered(jobs, solver, job, status, cost):
    assert rules.measure(sys.executable, solver, [jobs, job, "3"], 60)[:3] == (status, True, cost)


@pytest.mark.parametrize("name", FILES)
def test_a_file_is_answered(tmp_path, solver, name):
    text, status, cost = FILES[name]
    path = tmp_path / name
    path.write_bytes(lzma.compress(text.encode()) if name.endswith(".xz") else text.encode())
    assert rules.measure(sys.executable, solver, [str(path)], 60)[:3] == (status, True, cost)


@pytest.mark.parametrize("text", ["+1 x1 x2 >= 1;", "min: +1 x1 x2;", "[2] +1 x1 >= 1;", "1 x1;"])
def test_what_is_not_linear_is_refused(tmp_path, text):
    (tmp_path / "f.opb").write_text(text)
    with pytest.raises(ValueError, match="not a linear"):
        read_file(tmp_path / "f.opb")


@pytest.mark.parametrize(
    ("one", "other", "expected"),
    [
        (("SAT", None), ("UNSAT", None), True),
        (("OPTIMAL", 0), ("UNSAT", None), True),
        (("OPTIMAL", 3), ("OPTIMAL", 4), True),
        (("OPTIMAL", 3), ("SAT", 2), True),
        (("OPTIMAL", 3), ("SAT", 4), False),
        (("SAT", 3), ("SAT", 4), False),
        (("UNSAT", None), ("UNKNOWN", None), False),
    ],
)
def test_only_a_contradiction_is_a_disagreement(one, other, expected):
    answers = [Answer(status, True, cost, 1.0) for status, cost in (one, other)]
    assert rules.disagree(answers) is expected


def test_an_unsettled_run_counts_as_the_limit():
    ours, theirs = Answer("SAT", False, 5, 0.2), Answer("OPTIMAL", True, 5, 0.9)
    assert rules.summary({"proofsat": [ours], "exact": [theirs]}, 9.9) == [
        "proofsat settles 0 of 1",
        "exact settles 1 of 1",
        "proofsat against exact: 10.00",
    ]


def test_only_the_peers_are_reused(jobs, tmp_path, monkeypatch, capsys):
    ran, saved = [], str(tmp_path / "peers.json")

    def measure(python, solver, case, limit):
        ran.append(solver)
        return Answer("OPTIMAL", True, len(ran), 0.5)

    monkeypatch.setattr(rules, "measure", measure)
    command = ["jobs", jobs, "--only", "wishes"]
    assert rules.main([*command, "--save", saved]) == 1
    assert "DISAGREE" in capsys.readouterr().out
    rules.main([*command, "--reuse", saved])
    assert ran == ["proofsat", "cp-sat", "proofsat"]
    rules.main([*command, "--reuse", saved, "--timeout", "5"])
    assert ran[3:] == ["proofsat", "cp-sat"]


def test_a_failure_is_reported_and_not_saved(tmp_path, capsys):
    path, saved = tmp_path / "f.opb", tmp_path / "peers.json"
    path.write_text("nonsense;")
    assert rules.main(["files", str(path), "--solvers", "exact", "--save", str(saved)]) == 1
    assert "not a linear constraint: nonsense" in capsys.readouterr().err
    assert json.loads(saved.read_text()) == {}
