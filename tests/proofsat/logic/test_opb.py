"""OPB and WBO files mean what brute force says, and a damaged one is refused at its line."""

import copy
import gzip
import io
import pickle
from random import Random

import pytest

import proofsat
from proofsat import FormulaError, FormulaWarning
from proofsat.logic import Problem
from proofsat_fuzz._modes.logic.opb import Written
from proofsat_fuzz._modes.logic.terms import POINTS

SMALL = "* #variable= 3 #constraint= 2\nmin: +2 x1 +3 x2 ;\n+1 x1 +1 x2 >= 1 ;\n-1 x1 >= 0 ;\n"


def read(text, **keywords):
    return Problem.read(io.StringIO(text), **keywords)


def point_of(solution, names):
    return sum(solution[name] << place for place, name in enumerate(names))


@pytest.mark.parametrize("seed", range(150))
def test_every_spelling_means_what_it_should(seed):
    rng = Random(seed)
    clauses = [rng.sample([1, -2, 3, -4, 5, 6, -1], rng.randint(0, 4)) for _ in range(seed % 4)]
    file = Written(rng, seed % 3 == 0, clauses)
    problem = Problem.read(io.BytesIO(file.text.encode()), strict=True)
    problem = rng.choice([lambda p: p, copy.copy, lambda p: pickle.loads(pickle.dumps(p))])(problem)
    allowed = [p for p in POINTS if file.required >> p & 1]
    expected = [p for p in allowed if all(table >> p & 1 for table in file.rules)]
    assert sorted(point_of(each, file.names) for each in problem.solutions()) == expected
    fix = problem.relax()
    assert (fix and fix.cost) == min(map(file.cost_at, allowed), default=None)
    if file.goal:
        call, values = file.goal
        best, pick = getattr(problem, call)(), min if call == "minimize" else max
        assert (best and best.value) == pick((values[p] for p in expected), default=None)
    if core := problem.explain():
        assert all(
            f" {n} (line {file.lines[n]}): " in core.report(fold=False) for n in core.members
        )


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("+1 x1 >= 1\n+1 x2 >= 1 ;", 2, "';' is missing"),
        ("min: +1 x1\n+1 x2 >= 1 ;", 2, "';' is missing"),
        ("soft: 4\n[1] +1 x2 >= 1 ;", 2, "';' is missing"),
        ("+1 x1 >= 1\nmin: +1 x2 ;", 2, "whole number and ';'"),
        ("+1 x1 >= 1 ;\n\n+1 x2 >= 1", 4, "cut short"),
        ("+1 x1\n+1.5 x2 >= 1 ;", 3, "'\\+1.5' is neither"),
        ("+1e3 x2 >= 1 ;", 2, "neither"),
        ("+1_000 x2 >= 1 ;", 2, "neither"),
        ("+1 x1, +1 x2 >= 1 ;", 2, "neither"),
        ("+1 x1-2 x2 >= 1 ;", 2, "neither"),
        ("+1 x1*2 x2 >= 1 ;", 2, "neither"),
        ("+1 x1^2 >= 1 ;", 2, "neither"),
        ("+1 x1 -x2 >= 1 ;", 2, "neither"),
        ("+1 ~~x1 >= 1 ;", 2, "neither"),
        ("+" + "9" * 5000 + " x1 >= 1 ;", 2, "neither"),
        ("+1 x1 >= 0.5 ;", 2, "whole number"),
        ("+1 x1 >= ;", 2, "whole number"),
        ("+1 x1 >= 1 x2 ;", 2, "whole number"),
        ("+1 x1 => 1 ;", 2, "not '=>'"),
        ("+1 x1 ;", 2, "and a bound"),
        ("x1 x2 >= 1 ;", 2, "no number before"),
        ("+1 +2 x1 >= 1 ;", 2, "no variable after"),
        ("+1 x1 +2 >= 1 ;", 2, "no variable after"),
        ("min: +1 +2 x1 ;", 2, "no variable after"),
        ("+1 x1 * the rest\n+1 x2 >= 1 ;", 2, "a comment must"),
        ("min: +1 x1 ;\nmax: +1 x1 ;", 3, "only one"),
        ("soft: ;\nmin: +1 x1 ;", 3, "only one"),
        ("+1 x1 >= 1 ;\nsoft: ;", 3, "must come before"),
        ("[2] +1 x1 >= 1 ;", 2, "needs 'soft: ;'"),
        ("soft: ;\n[-2] +1 x1 >= 1 ;", 3, "neither"),
        ("soft: 1.5 ;", 2, "whole number"),
        ("", 1, "no constraints"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_what_is_unclear_is_refused_at_its_line(text, line, cause):
    with pytest.raises(FormulaError, match=f"^<stream>:{line}: .*{cause}"):
        read(f"* a remark\n{text}")


@pytest.mark.parametrize(
    "counts", ["1 #constraint= 1", "2 #constraint= 2", "2 #soft= 1", "2000000000"]
)
def test_a_header_that_miscounts(counts):
    text = f"* #variable= {counts}\n+1 x1 +1 x2 >= 2 ;\n"
    with pytest.warns(FormulaWarning, match=":1: the header gives"):
        assert dict(read(text).solve()) == {"x1": True, "x2": True}
    with pytest.raises(FormulaError, match="the header gives"):
        read(text, strict=True)


def test_variables_that_only_the_header_declares_count():
    assert [list(each) for each in read(SMALL).solutions()] == [["x1", "x2", "x3"]] * 2


def test_a_misspelt_assumption_is_noticed():
    problem = read(SMALL)
    with pytest.warns(FormulaWarning, match="nearest name"):
        problem.solve(problem.var("X1"))


@pytest.mark.parametrize("pack", [str.encode, lambda t: gzip.compress(t.encode("utf-16"))])
@pytest.mark.parametrize("name", ["f", "f.opb", "f.cnf"])
def test_the_content_tells_the_format(tmp_path, name, pack):
    (tmp_path / name).write_bytes(pack(SMALL))
    assert Problem.read(tmp_path / name).minimize().value == 3
    (tmp_path / name).write_bytes(pack("p cnf 1 1\n1 0\n"))
    assert dict(Problem.read(tmp_path / name).solve()) == {1: True}


def test_a_damaged_archive_is_refused():
    with pytest.raises(FormulaError, match="cut short"):
        Problem.read(io.BytesIO(gzip.compress((SMALL + "* more\n" * 99).encode())[:-4]))


@pytest.mark.parametrize(
    "call", [proofsat.read, proofsat.solve, proofsat.relax, proofsat.unsat_core]
)
def test_the_functions_for_clauses_say_what_reads_it(call):
    with pytest.raises(FormulaError, match=r"OPB.*Problem\.read"):
        call(io.StringIO(SMALL))


def test_the_objective_is_used_only_as_the_file_says():
    problem = read(SMALL)
    assert problem.maximize([problem.var("x3")]).value == 1
    with pytest.raises(FormulaError, match=r"call minimize\(\)"):
        problem.maximize()
    with pytest.raises(FormulaError, match="weights but no items"):
        problem.minimize(weights=[1, 2])
    with pytest.raises(FormulaError, match="needs items"):
        read("+1 x1 >= 1 ;").minimize()
