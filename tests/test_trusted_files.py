"""docs/architecture.md lists exactly the files that each kind of answer rests on."""

import ast
import json
import os
import re
import subprocess
import sys
import tokenize
from pathlib import Path

import pytest

from tests.formulas import dimacs, pigeons

ROOT = Path(__file__).parent.parent

# Interpreted, so that the compiled files show too. It notes each file in which a function runs.
TRACE = """
import inspect, json, sys, proofsat, proofsat.logic

FEW, PIGEONS = (list(proofsat.read(name)) for name in ("unsat.cnf", "symmetric.cnf"))

def files_run(work):
    def note(frame, event, argument):
        code = frame.f_code
        is_function = code.co_flags & inspect.CO_OPTIMIZED and code.co_name[0] != "<"
        if event == "call" and is_function:
            files.add(code.co_filename.partition("proofsat_checker/")[2])
    files = set()
    sys.setprofile(note)
    work()
    sys.setprofile(None)
    return sorted(files - {""})

def with_refutations():
    assert not (proofsat.solve([[1], [-1]]) or proofsat.solve(FEW))
    assert proofsat.solve(PIGEONS, options={"_structure_wait": 0}).stats.symmetry_steps

def with_a_solver():
    solver = proofsat.Solver([[1, 2], [-1, 2]]).copy()
    solver.solve(), solver.solve([1]), solver.test(), solver.solve([-2]), solver.why(minimal=True)
    list(solver.models())

def with_cores():
    proofsat.unsat_core(FEW, smallest=True)
    proofsat.unsat_core({"a": [[1], [2]], "b": [[-1], [3]], "c": [[-2], [-3]]}, smallest=True)
    list(proofsat.unsat_cores(FEW))

def with_rules():
    p = proofsat.logic.Problem()
    p._options["_structure_wait"] = 0
    x = [p.var(name) for name in "abc"]
    p.rule("two", proofsat.logic.at_least(2, x))
    p.solve()[x[0]], p.forced(), p.minimize(x).value, list(p.solutions())
    p.rule("one", proofsat.logic.at_most(1, x))
    p.solve(), p.explain(), p.relax(), list(p.relaxations()), p.remove("one")
    p = proofsat.logic.Problem()
    p._options["_structure_wait"] = 0
    for clause in PIGEONS:
        literals = [p.var(x) if x > 0 else ~p.var(-x) for x in clause]
        p.rule(tuple(clause), proofsat.logic.any_of(literals))
    p.solve(), p.explain(), p.relax()

def with_second_checkers():
    proofsat.solve([[1], [-1]], confirm="kernel"), proofsat.solve([[1], [-1]], confirm="drat-trim")
    proofsat.solve([[1], [-1]], confirm="kernel", factor=False)

def with_workers():
    options = {"_solo_interval": 1, "symmetry": False}
    assert "cubes" in vars(proofsat.solve(PIGEONS, jobs=2, options=options).stats)

print(json.dumps({
    "SAT": files_run(lambda: (result := proofsat.solve([[2, 1]])) and result.model),
    "File": files_run(lambda: proofsat.solve("sat.cnf").model),
    "Confirmed": files_run(with_second_checkers),
    "UNSAT": files_run(with_refutations),
    "Parallel": files_run(with_workers),
    "Solver": files_run(with_a_solver),
    "Core": files_run(with_cores),
    "Relaxation": files_run(lambda: proofsat.relax(FEW)),
    "Problem": files_run(with_rules),
}))
"""
CHECKER = ROOT / "checker" / "proofsat_checker"
# These only count, show progress, write files or propose. No answer imports the last two floors.
NO_SAY = ("_answers/stats", "_files", "_foreign/", "_front/output", "_front/progress")
BUILDS_ON = {
    "Any": [],
    "File": ["SAT"],
    "SAT": ["Any"],
    "UNSAT": ["Any"],
    "Confirmed": ["UNSAT"],
    "Parallel": ["UNSAT"],
    "Solver": ["SAT", "UNSAT"],
    "Core": ["SAT", "UNSAT"],
    "Relaxation": ["SAT", "UNSAT"],
    "Problem": ["Relaxation"],
}


def with_definitions(files):
    """Also the files that have no function, but say what these mean or how they are built."""
    paths = [CHECKER / file for file in files]
    for path in paths:
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level and node.module:
                place = path.parents[node.level - 1].joinpath(*node.module.split("."))
                other = place / "__init__.py" if place.is_dir() else place.with_suffix(".py")
                has_code = not other.exists() or re.search("def (?!__)", other.read_text("utf-8"))
                paths += [other] * (not has_code and other not in paths)
    paths += [unit for path in paths for unit in path.parent.glob("*.p[xy][ix]")]
    return {path.relative_to(CHECKER).as_posix().removesuffix(".py") for path in paths}


@pytest.fixture(scope="module")
def files_run(tmp_path_factory, drat_trim):
    folder = tmp_path_factory.mktemp("formulas")
    (folder / "sat.cnf").write_text(dimacs(pigeons(2)[1:]))
    (folder / "unsat.cnf").write_text(dimacs(pigeons(2)))
    (folder / "symmetric.cnf").write_text(dimacs(pigeons(4)))
    environment = {**os.environ, "PROOFSAT_INTERPRETED": "1"}
    output = subprocess.check_output([sys.executable, "-c", TRACE], cwd=folder, env=environment)
    run = {}
    for answer, files in json.loads(output).items():
        deciding = [file for file in files if not file.startswith((*NO_SAY, "_interface"))]
        run[answer] = {file for file in with_definitions(deciding) if not file.startswith(NO_SAY)}
        run[answer].add("_interface")
    for answer in ("SAT", "File"):  # the checker of steps is made, but is asked nothing
        run[answer] = {f for f in run[answer] if not re.match("_inference/(?!require)", f)}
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


def inherited(answer, own):
    return set().union(*(own(base) | inherited(base, own) for base in BUILDS_ON[answer]))


def as_cell(files):
    folders = {}
    for folder, _, name in sorted(file.rpartition("/") for file in files):
        folders.setdefault(folder, []).append(f"`{name}`")
    return "; ".join(f"`{f}/` " * bool(f) + ", ".join(names) for f, names in folders.items())


@pytest.mark.parametrize("answer", BUILDS_ON)
def test_the_list_is_of_the_files_that_run(files_run, answer):
    expected = files_run[answer] - inherited(answer, files_run.__getitem__)
    assert listed(answer) == expected, f"**{answer}** | {as_cell(expected)} |"


def lines_of_code(path):
    """Without blanks, comments and docstrings."""
    with path.open(encoding="utf-8") as file:
        tokens = [t for t in tokenize.generate_tokens(file.readline) if t.type != tokenize.COMMENT]
    tokens = [t for t in tokens if t.string.strip() and not t.string.startswith('"""')]
    return len({line for t in tokens for line in range(t.start[0], t.end[0] + 1)})


def test_an_answer_to_a_problem_rests_on_few_lines():
    files = listed("Problem") | inherited("Problem", listed)
    lines = sum(lines_of_code(CHECKER / (f if "." in f else f"{f}.py")) for f in files)
    assert lines < 5500, lines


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
