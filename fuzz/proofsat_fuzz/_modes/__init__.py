"""What a campaign tests. Each mode examines one case, and raises FaultError if it finds a fault."""

from collections.abc import Callable

from .._case import Case
from .._judges import Judges
from .._libraries import judging
from . import cores, formulas, parallel
from .incremental import calls, driver
from .logic import questions
from .lying import entries

MODES: dict[str, Callable[[Case, Judges], None]] = {
    "formulas": formulas.examine,
    "incremental": driver.examine,
    "cores": cores.examine,
    "parallel": parallel.examine,
    "logic": questions.examine,
    "lying": entries.examine,
    "sequences": judging.examine,
}


def fitted_to_mode(case: Case) -> Case:
    if case.mode == "lying":
        return entries.with_small_formula(case)
    return calls.with_calls(case) if case.mode == "incremental" else case
