"""Forced literals and `proofsat solve --all`, each of which speaks of every model."""

import io
import json
import tempfile
from contextlib import redirect_stdout
from pathlib import Path

from proofsat import StateError
from proofsat._arguments.limits import Limits
from proofsat._arguments.options import resolve_options
from proofsat._cli.all_models import Listing
from proofsat._cli.solve import make_parser
from proofsat._solving.job import Job
from proofsat.logic import Problem
from proofsat_checker._interface import packed

from ..._faults import require
from .trial import Trial
from .truth import follows, judge_enumeration, judge_variables, rows_of, variables_of


def forced(trial: Trial) -> None:
    variables, rows = (
        range(1, max(variables_of(trial.clauses), default=0) + 2),
        rows_of(trial.clauses),
    )
    problem = Problem.read(io.StringIO(_dimacs(trial, len(variables))))
    problem._options = resolve_options(trial.options)
    true = {var: lit > 0 for var in variables for lit in (var, -var) if follows([lit], rows)}
    try:
        require(problem.forced() == true and rows, "the forced literals are wrong")
    except StateError as error:
        require(not rows or "no solution" not in str(error), "there is said to be no solution")


def all_models(trial: Trial) -> None:
    assumed, declared = trial.literals(), max(variables_of(trial.clauses), default=0) + 1
    job = Job(Limits(), resolve_options(trial.options), packed(assumed))
    with tempfile.TemporaryDirectory() as folder, redirect_stdout(io.StringIO()) as output:
        path = Path(folder, "formula.cnf")
        path.write_text(_dimacs(trial, declared))
        Listing(make_parser().parse_args([str(path), "--json"]), job).run()
    report, header = json.loads(output.getvalue()), set(range(1, declared + 1))
    for model in report["models"]:
        judge_variables(model, header, header)
    judge_enumeration(report["models"], rows_of(trial.clauses, assumed), report["complete"])
    if not report["complete"]:
        trial.judge_no_answer()


def _dimacs(trial: Trial, declared: int) -> str:
    lines = [" ".join(map(str, [*clause, 0])) for clause in trial.clauses]
    return "\n".join([f"p cnf {declared} {len(lines)}", *lines, ""])
