"""docs/architecture.md lists exactly the files that each kind of answer rests on."""

import ast
import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from tests.formulas import dimacs, pigeons

ROOT = Path(__file__).parent.parent

# Interpreted, so that the compiled files show too. It notes each file in which a function runs.
TRACE = """
import inspect, json, sys, proofsat, proofsat.logic

def files_run(work):
    def note(frame, event, argument):
        code = frame.f_code
        is_function = code.co_flags & inspect.CO_OPTIMIZED and code.co_name[0] != "<"
        if event == "call" and is_function and code.co_name != "__init__":
            files.add(code.co_filename.partition("proofsat_checker/")[2])
    files = set()
    sys.setprofile(note)
    work()
    sys.setprofile(None)
    return sorted(files - {""})

def with_refutations():
    proofsat.solve([[1], [-1]]), proofsat.solve("unsat.cnf")
    assert proofsat.solve("symmetric.cnf", options={"_structure_wait": 0}).stats.symmetry_steps

def with_a_solver():
    solver = proofsat.Solver([[1, 2], [-1, 2]]).copy()
    solver.solve(), solver.solve([1]), solver.test(), solver.solve([-2]), solver.why(minimal=True)
    list(solver.models())

def with_cores():
    proofsat.unsat_core("unsat.cnf", smallest=True)
    proofsat.unsat_core({"a": [[1], [2]], "b": [[-1], [3]], "c": [[-2], [-3]]}, smallest=True)
    list(proofsat.unsat_cores("unsat.cnf"))

def with_rules():
    p = proofsat.logic.Problem()
    p._options["_structure_wait"] = 0
    x = [p.var(name) for name in "abc"]
    p.rule("two", proofsat.logic.at_least(2, x))
    p.solve()[x[0]], p.forced(), list(p.solutions())
    p.rule("one", proofsat.logic.at_most(1, x))
    p.solve(), p.explain(), p.relax()

def with_workers():
    options = {"_solo_interval": 1, "symmetry": False}
    assert "cubes" in vars(proofsat.solve("symmetric.cnf", jobs=2, options=options).stats)

print(json.dumps({
    "SAT": files_run(lambda: [proofsat.solve(f).model for f in ("sat.cnf", [[2, 1]])]),
    "UNSAT": files_run(with_refutations),
    "Parallel": files_run(with_workers),
    "Solver": files_run(with_a_solver),
    "Core": files_run(with_cores),
    "Relaxation": files_run(lambda: proofsat.relax("unsat.cnf")),
    "Problem": files_run(with_rules),
}))
"""
# These only count, show progress or write files.
NO_SAY = {
    "_answers/stats",
    "_check/monitor",
    "_check/outputs",
    "_files",
    "_output",
    "_interface",
    "_progress",
    "_syntax/writer",
}
BUILDS_ON = {
    "SAT": ["Any"],
    "UNSAT": ["Any"],
    "Parallel": ["UNSAT"],
    "Solver": ["SAT", "UNSAT"],
    "Core": ["Solver"],
    "Relaxation": ["Core"],
    "Problem": ["Relaxation"],
}


@pytest.fixture(scope="module")
def files_run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("formulas")
    (folder / "sat.cnf").write_text(dimacs(pigeons(2)[1:]))
    (folder / "unsat.cnf").write_text(dimacs(pigeons(2)))
    (folder / "symmetric.cnf").write_text(dimacs(pigeons(4)))
    environment = {**os.environ, "PROOFSAT_INTERPRETED": "1"}
    output = subprocess.check_output([sys.executable, "-c", TRACE], cwd=folder, env=environment)
    run = {answer: {f[:-3] for f in files} - NO_SAY for answer, files in json.loads(output).items()}
    return {"Any": run["SAT"] & run["UNSAT"], **run}


def listed(answer):
    """The files in its row, each cell of which is a folder and then names in it."""
    page = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    (row,) = re.findall(rf"^\| \*\*{answer}\*\*.*\|(.*)\|$", page, re.MULTILINE)
    files = set()
    for part in row.split(";"):
        words = re.findall(r"`([^`]+)`", part)
        folder = words.pop(0) if words[0].endswith("/") else ""
        files.update(f"{folder}{name}" for name in words)
    return files


def inherited(answer):
    return set().union(*(listed(base) | inherited(base) for base in BUILDS_ON.get(answer, ())))


@pytest.mark.parametrize("answer", ["Any", *BUILDS_ON])
def test_the_list_is_of_the_files_that_run(files_run, answer):
    assert listed(answer) == files_run[answer] - inherited(answer)


def test_only_the_checker_makes_answers():
    made = {"Answer", "Core", "Propagation", "Relaxation", "Result", "Solution"}
    claims = {"answer", "_answer", "_certified", "_certify", "_found", "_smallest", "_witnesses"}
    claims |= {"clash", "is_hopeless", "reached"}
    found = []
    for source in (ROOT / "proofsat").rglob("*.py"):
        for node in ast.walk(ast.parse(source.read_text(encoding="utf-8"))):
            is_made = isinstance(node, ast.Call) and getattr(node.func, "id", None) in made
            is_set = (
                isinstance(node, ast.Attribute)
                and isinstance(node.ctx, ast.Store)
                and node.attr in claims
                and getattr(node.value, "id", None) != "self"
            )
            if is_made or is_set:
                found.append(f"{source.name}:{node.lineno}")
    assert found == []
