"""A round of PySAT's methods on the clauses so far."""

from itertools import islice

from proofsat.compat import pysat

from ..._faults import require
from ..._record import Record


def try_pysat(record: Record, lits: list[int]) -> None:
    half = len(record.clauses) // 2
    solver = pysat.Solver(bootstrap_with=record.clauses[:half], with_proof=True)
    solver.conf_budget(1)
    solver.solve_limited(lits)
    solver.append_formula(record.clauses[half:])
    solver.set_phases(lits[:1])
    holds, implied = solver.propagate(lits)
    require(holds or not record.truth(lits), "propagate() saw a false conflict")
    for lit in implied[-2:]:
        require(not record.truth([*lits, -lit]), "propagate() gave a literal that does not follow")
    if not solver.solve(lits):
        record.judge_failed(solver.get_core() or [], lits)
        is_refuted = not solver.solve()
        record.judge_drat("\n".join(solver.get_proof() or []).encode(), is_refuted)
        return
    models = list(islice(solver.enum_models(lits), 3))
    require(len(set(map(tuple, models))) == len(models) > 0, "enum_models() repeats or gives none")
    for model in models:
        record.judge_model(model, lits)
