"""A case: one small formula, one entry point and one plot, all chosen by its seed."""

from collections.abc import Callable
from dataclasses import replace
from random import Random

from ..._case import Case
from ..._faults import FaultError, FuzzError, crash_of
from ..._generators import generate
from ..._generators.builder import random_clause
from ..._judges import Judges
from ..._subjects import count_structure
from . import cores, listings, logic, one_shot, pysat_calls, solver
from .liar import Plot, lying
from .meddling import meddling
from .trial import FORMULA_VARIABLES, Trial
from .truth import variables_of

_MOST_CLAUSES = 40
_STRUCTURED = ("seating", "tseitin", "xor-system", "orbits", "packing")
_LOOK_AT_ONCE = {"counting": True, "parity": True, "factor": True, "_structure_wait": 0}

_MEDDLED = (
    one_shot.solve,
    solver.calls,
    cores.minimal_core,
    cores.smallest_core,
    cores.relaxation,
    logic.problem,
    logic.every_method,
)


def meddled(trial: Trial) -> None:
    """The engine is honest. Meddling may derail a search in any way but to a wrong result."""
    trial.plot.keep_honest()
    try:
        with meddling(trial.plot):
            trial.rng.choice(_MEDDLED)(trial)
    except (FaultError, FuzzError):
        raise
    except Exception:
        trial.judge_refusal()


ENTRIES: dict[Callable[[Trial], None], int] = {  # with their weights
    one_shot.solve: 8,
    one_shot.solve_with_proof: 3,
    one_shot.dpll: 3,
    one_shot.jobs: 6,
    one_shot.solve_many: 3,
    one_shot.icnf: 2,
    solver.calls: 28,
    solver.scopes: 8,
    solver.purges: 5,
    listings.forced: 3,
    listings.all_models: 2,
    pysat_calls.pysat: 6,
    cores.quick_core: 3,
    cores.minimal_core: 4,
    cores.smallest_core: 10,
    cores.preferred_core: 2,
    cores.evidence: 2,
    cores.all_cores: 3,
    cores.correction_sets: 5,
    cores.relaxation: 6,
    logic.problem: 6,
    logic.cutting_planes: 3,
    logic.proposers: 2,
    logic.linear_program: 2,
    logic.nearby: 2,
    meddled: 10,
}


def with_small_formula(case: Case) -> Case:
    """One that is too large for brute force gives way to a tiny one with structure, or to a
    random one, which may skip variables.
    """
    if _is_small(case):
        return case
    rng = Random(f"{case.seed}/formula")
    origin = case.origin.rpartition(", ")[0]
    if rng.random() < 0.3:
        clauses = generate(rng.choice(_STRUCTURED), rng, rng.choice((3, 3, 6)))
        options = {**case.options, **_LOOK_AT_ONCE, "symmetry": rng.random() < 0.4}
        if _is_small(structured := replace(case, clauses=clauses, options=options, origin=origin)):
            return structured
    variables = rng.sample(range(1, FORMULA_VARIABLES + 1), rng.randint(2, FORMULA_VARIABLES))
    widths, density = rng.choice((((1, 2, 2, 3), 3), ((1, 2, 2), 4), ((2, 3), 4), ((3,), 5)))
    count = rng.randint(len(variables), density * len(variables))
    clauses = [random_clause(rng, variables, rng.choice(widths)) for _ in range(count)]
    return replace(case, clauses=clauses, origin=origin)


def examine(case: Case, judges: Judges) -> None:
    if max(variables_of(case.clauses), default=0) > FORMULA_VARIABLES:
        raise FuzzError(f"the lying mode takes no variable above {FORMULA_VARIABLES}")
    rng = Random(case.seed)
    (entry,) = rng.choices(list(ENTRIES), list(ENTRIES.values()))
    plot = Plot(Random(rng.getrandbits(32)))
    trial = Trial(case.clauses, case.options, rng, plot)
    try:
        with lying(plot), trial.refusable():
            entry(trial)
    except (FuzzError, OSError):
        raise
    except Exception as error:
        fault = error if isinstance(error, FaultError) else crash_of(error)
        told = "lies about " + (", ".join(sorted(plot.told)) or "nothing")
        detail = "; ".join(filter(None, (fault.detail, told)))
        raise FaultError(fault.kind, f"{entry.__name__}: {fault.symptom}", detail) from error
    judges.saw("brute-force")
    judges.counts["answer:" + ("refused" if trial.refused else "right")] += 1
    judges.counts["technique:" + entry.__name__] += 1
    judges.counts.update("technique:wrong_" + topic for topic in plot.told)
    count_structure(plot.counters, judges.counts)


def _is_small(case: Case) -> bool:
    return (
        len(case.clauses) <= _MOST_CLAUSES
        and max(variables_of(case.clauses), default=0) <= FORMULA_VARIABLES
    )
