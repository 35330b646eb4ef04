"""What could be taken two ways is refused, and what has one meaning is read."""

import io

import numpy as np
import pytest
from pysat.formula import WCNF

import proofsat
from proofsat import FormulaError, FormulaWarning, OptionError, Solver
from proofsat._cli.main import main
from proofsat.compat import pysat
from proofsat.logic import Problem
from proofsat_checker._interface import read_document

TAKE_LITERALS = [
    lambda lits: proofsat.solve([[1, 2]], lits),
    lambda lits: proofsat.solve([lits]),
    lambda lits: proofsat.solve_many([[1, 2]], [lits]),
    lambda lits: Solver().add_clause(lits),
    lambda lits: Solver().set_phases(lits),
    lambda lits: Solver().solve(lits),
    lambda lits: Solver().models(over=lits),
    lambda lits: pysat.Solver().solve(lits),
    lambda lits: next(pysat.Solver().enum_models(lits)),
]
TAKE_CLAUSES = [
    proofsat.solve,
    proofsat.Formula,
    Solver,
    lambda clauses: proofsat.solve_many(clauses, [[]]),
    lambda clauses: proofsat.check(clauses, ["0"]),
    lambda clauses: proofsat.relax([[1]], hard=clauses),
]


def load(text, strict=False):
    return read_document(io.StringIO(text), strict, lambda: None, dialects=("icnf", "gcnf"))


@pytest.mark.parametrize("take", TAKE_LITERALS)
def test_an_assignment_or_bytes_do_not_pass_for_literals(take):
    for second in (False, np.False_, 0, -1):
        with pytest.raises(FormulaError, match=r"values of the dict .* write .var if value"):
            take({1: True, 2: second})
    with pytest.raises(FormulaError, match="would be ignored"):
        take({1: 1, 2: -2})
    with pytest.raises(FormulaError, match="iterable of literals"):
        take(memoryview(b"1 2"))


@pytest.mark.parametrize("labels", ["abc", [[1], [2], []], range(3), [None] * 3, [True] * 3])
def test_a_mapping_to_labels_stands_for_its_keys(labels):
    assert proofsat.solve([], dict(zip([1, -2, 3], labels, strict=True))).model == [1, -2, 3]


@pytest.mark.parametrize("take", TAKE_CLAUSES)
def test_the_names_of_constraints_do_not_pass_for_clauses(take):
    with pytest.raises(FormulaError, match="named constraints are for"):
        take({(1, 2): [[1], [-1]]})


@pytest.mark.parametrize(
    "take", [*TAKE_CLAUSES, *TAKE_LITERALS[:4], proofsat.unsat_core, proofsat.relax]
)
def test_a_problem_or_an_expression_is_pointed_to_the_methods(take):
    problem = Problem()
    for thing in (problem, problem.var("x"), [problem.var("x")]):
        with pytest.raises(FormulaError, match="methods, such as"):
            take(thing)


def test_weights_need_one_clear_order():
    class Series(list):
        def keys(self):
            return [1, 0]

    for weights in ({5: "a", 1: "b"}.keys(), bytearray(b"51"), Series([5, 1])):
        with pytest.raises(OptionError, match="weights"):
            proofsat.relax([[1], [-1]], weights=weights)
    assert proofsat.relax([[1], [-1]], weights={"a": 5, "b": 1}.values()).members == [1]


def test_a_word_for_false_does_not_turn_a_switch_on():
    for name in ("certify", "strict", "progress", "central_check", "bcp", "phase"):
        with pytest.raises(OptionError, match="takes True or False"):
            proofsat.solve([], **{name: "false"})
    for call in (lambda: Solver(certify="No"), lambda: Solver().why(minimal="0")):
        with pytest.raises(OptionError, match="takes True or False"):
            call()


def test_pysats_ignored_arguments_do_not_swallow_clauses():
    clash = [[1], [-1]]
    for call in (lambda: pysat.Solver(clash), lambda: pysat.Glucose3(clauses=clash)):
        with pytest.raises(TypeError, match="bootstrap_with"):
            call()


def test_each_prefer_flag_counts(tmp_path, capsys):
    (tmp_path / "f").write_text("p cnf 2 4\n1 0\n-1 0\n2 0\n-2 0\n")
    for first, then, core in (("1,2", "3,4", "v 1 2 0"), ("3,4", "1,2", "v 3 4 0")):
        main(["core", str(tmp_path / "f"), "--prefer", first, "--prefer", then])
        assert capsys.readouterr().out.splitlines()[-1] == core


def test_pysats_empty_wcnf_costs_nothing(tmp_path, capsys):
    path = tmp_path / "empty.wcnf"
    WCNF().to_file(str(path))
    assert proofsat.relax(path).cost == Problem.read(path, strict=True).relax().cost == 0
    assert main(["relax", str(path), "--strict"]) == 30
    assert "o 0" in capsys.readouterr().out


@pytest.mark.parametrize(
    "text",
    [
        "p inccnf\n1 0 0\na 0\n",
        "p inccnf\na 1 0 0\na 0\n",
        "c\n{1} 1 0 0\n{2} 2 0\n",
        "p gcnf 2 2 2\n{1} 1 0 2 0\n{2} 2 0\n",
        "p gcnf 2 2 2\n{1} 1 {2} 2 0\n",
    ],
)
def test_a_stray_or_lost_zero_is_refused_at_its_line(text):
    with pytest.raises(FormulaError, match=":2: "):
        load(text)


@pytest.mark.parametrize("body", ["1\n2 0\n", "a 1\n2 0\n", "a\n2 0\n", "1 0 2 0\n", "a 1 0 2 0"])
def test_icnf_has_no_count_to_bear_out_odd_lines(body):
    with pytest.warns(FormulaWarning, match=":2: the line"):
        load("p inccnf\n" + body)
    with pytest.raises(FormulaError, match=":2: the line"):
        load("p inccnf\n" + body, strict=True)
