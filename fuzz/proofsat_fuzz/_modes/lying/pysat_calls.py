"""The calls of `proofsat.compat.pysat`."""

from itertools import islice

from proofsat.compat.pysat import Solver

from ..._faults import require
from ..._generators.builder import Clauses
from .trial import Trial
from .truth import (
    follows,
    judge_enumeration,
    judge_failed,
    judge_model,
    judge_variables,
    rows_of,
    variables_of,
)

_MOST_MODELS = 8


def pysat(trial: Trial) -> None:
    count = trial.rng.randint(0, len(trial.clauses))
    clauses = trial.clauses[:count]
    with Solver(bootstrap_with=clauses) as solver:
        for clause in trial.clauses[count : count + 4]:
            trial.rng.choice((_solve, _propagate))(trial, solver, clauses)
            clauses.append(clause)
            if solver.add_clause(clause, no_return=trial.chance(0.5)) is False:
                require(not rows_of(clauses), "add_clause() reports a false clash")
        _solve(trial, solver, clauses)
        assumed = trial.literals()
        found = list(islice(solver.enum_models(assumed), _MOST_MODELS))
        judge_enumeration(found, rows_of(clauses, assumed), len(found) < _MOST_MODELS)


def _solve(trial: Trial, solver: Solver, clauses: Clauses) -> None:
    assumed = trial.literals()
    answer = solver.solve(assumed) if trial.chance(0.7) else solver.solve_limited(assumed)
    if answer is None:
        trial.judge_no_answer()
    elif answer:
        model = solver.get_model() or []
        judge_model(model, clauses, assumed)
        judge_variables(model, variables_of(clauses), set(range(1, solver.nof_vars() + 1)))
    else:
        judge_failed(solver.get_core() or [], clauses, assumed)


def _propagate(trial: Trial, solver: Solver, clauses: Clauses) -> None:
    assumed = trial.literals()
    (is_calm, lits), rows = solver.propagate(assumed), rows_of(clauses, assumed)
    require(is_calm or not rows, "propagate() reports a false clash")
    require(all(follows([lit], rows) for lit in lits), "a propagated literal does not follow")
