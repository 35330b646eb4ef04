"""What the first release stored opens whole, and gives the right answers."""

import json
import shlex
import sys
from concurrent.futures import Executor
from itertools import combinations
from pathlib import Path

import pytest

import proofsat
from proofsat import Status
from proofsat._cli.main import main
from proofsat_fuzz import main as fuzz
from tests.oracles import satisfiable, satisfies
from tests.released.stored import unpack, unpickled

# `colours.cnf`: three colours for four nodes that are all neighbours.
NODES = [[1, 2, 3], [4, 5, 6], [7, 8, 9], [10, 11, 12]]
COLOURS = NODES + [[-a, -b] for u, v in combinations(NODES, 2) for a, b in zip(u, v, strict=True)]
# The solver's activation literals are 11 to 14. Of those, 12 and 14 were deactivated.
SOLVER = [[1, 2, 3], [-1, 4], [-4, 5], [6, 7], [8, 9, 10], [-2, -11], [-6, -13], [-12], [-14]]


@pytest.fixture(autouse=True)
def _among_the_files(tmp_path, monkeypatch):
    unpack(tmp_path)
    monkeypatch.chdir(tmp_path)


def test_a_formula():
    formula = unpickled("formula")
    assert ([list(clause) for clause in formula], formula.declared_vars) == (COLOURS, 14)
    assert proofsat.solve(formula).status is Status.UNSAT


def test_a_solver_has_its_scopes_and_pending_assumption():
    solver = unpickled("solver")
    assert (solver.reasons(5), solver.reasons(7)) == ([4], [-6])
    assert (solver.solve([3]), solver.why(minimal=True)) in [
        (Status.UNSAT, [-3, 3]),
        (Status.UNSAT, [3, -3]),
    ]
    for held in ([1, 13], [1]):
        assert solver.solve()
        assert satisfies(solver.model(), SOLVER + [[lit] for lit in held])
        assert not solver.solve([-held[-1]])
        solver.untest()
    assert solver.solve([-1, -13, 3])


def test_a_solver_has_its_phases_and_options():
    solver = unpickled("solver")
    assert solver.solve()
    assert solver.model()[7:10] == [-8, 9, -10]
    assert solver.__getstate__()["options"] == {"seed": 5}


def test_a_solver_has_its_clauses_and_activation_literals():
    solver = unpickled("solver")
    solver.solve()
    solver.untest()
    solver.untest()
    for query in combinations([-1, 1, 2, -3, 3, -5, 6, -7, 11, 12, 13, 14], 2):
        assert bool(solver.solve(query)) == satisfiable(SOLVER, query)
    solver.deactivate(13)
    assert (solver.solve([6]), solver.solve([13])) == (Status.SAT, Status.UNSAT)
    assert solver.activation_lit() == 15


@pytest.mark.parametrize("proof_format", ["drat", "drat-binary", "lrat", "lrat-binary", "lidrup"])
def test_a_proof(proof_format):
    verdict = proofsat.check("colours.cnf", f"colours.{proof_format}")
    assert (verdict.verified, verdict.proof_format) == (True, proof_format)
    assert not proofsat.check([[1, 2, 3, 13], *COLOURS[1:]], f"colours.{proof_format}")


def test_a_proof_of_several_queries():
    verdict = proofsat.check("queries.icnf", "queries.lidrup")
    assert (verdict.verified, list(verdict.answers)) == (True, ["SAT", "UNSAT", "UNSAT"])


@pytest.mark.parametrize("formula", [[], ["rota.gcnf"]])
def test_a_core_s_evidence(capsys, formula):
    assert main(["check", *formula, "evidence", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["needed_members"] == 3


def test_a_finished_checkpoint_needs_no_worker():
    result = proofsat.solve(COLOURS, executor=Executor(), checkpoint="checkpoint", proof="p.lrat")
    assert (result.status, result.certified) == (Status.UNSAT, True)
    assert proofsat.check(COLOURS, "p.lrat")


def test_an_unfinished_checkpoint_is_carried_on():
    max(Path("checkpoint").glob("*.part")).unlink()
    assert proofsat.solve(COLOURS, jobs=1, checkpoint="checkpoint").status is Status.UNSAT
    assert not proofsat.solve(COLOURS, executor=Executor(), checkpoint="checkpoint")


LIAR = shlex.join([sys.executable, "-c", "print('s UNSATISFIABLE')"]) + " {cnf}"


def test_a_fuzzer_s_reproducer(capsys):
    assert fuzz(["replay", "faults"]) == 0
    assert fuzz(["replay", "faults", "--solver", LIAR]) == 1
    assert "wrong-answer" in capsys.readouterr().out


def assert_has_the_keys_of(old, new):
    assert type(new) is type(old)
    if isinstance(old, dict):
        for key, value in old.items():
            assert_has_the_keys_of(value, new[key])


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("solve", ["solve", "colours.cnf", "--assume", "1 4"]),
        ("check", ["check", "colours.cnf", "colours.lrat"]),
        ("core", ["core", "rota.gcnf"]),
        ("cores", ["core", "rota.gcnf", "--all"]),
    ],
)
def test_a_json_report_keeps_its_keys_and_answers(capsys, name, arguments):
    main([*arguments, "--json"])
    old, new = json.loads(Path(f"{name}.json").read_text()), json.loads(capsys.readouterr().out)
    assert_has_the_keys_of(old, new)
    old.pop("stats", None)
    assert {key: new[key] for key in old} == old


def test_the_fuzzer_s_report_keeps_its_keys():
    flags = ["--count", "6", "--max-size", "6", "--drat-trim", "off", "--reduce-time", "1"]
    assert fuzz(["--solver", LIAR, "--corpus", "faults", "--json", "new.json", *flags]) == 1
    old, new = (json.loads(Path(name).read_text()) for name in ("fuzz.json", "new.json"))
    assert_has_the_keys_of(old | {"answers": {}, "oracles": {}}, new)
    assert_has_the_keys_of(old["faults"][0], new["faults"][0])
