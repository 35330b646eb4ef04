"""What a campaign tests. Each mode examines one case, and raises FaultError if it finds a fault."""

from collections.abc import Callable
from dataclasses import replace

from .._case import Case
from .._judges import Judges
from . import cores, formulas, incremental, parallel

MODES: dict[str, Callable[[Case, Judges], None]] = {
    "formulas": formulas.examine,
    "incremental": incremental.examine,
    "cores": cores.examine,
    "parallel": parallel.examine,
}


def fitted_to_mode(case: Case) -> Case:
    if case.mode == "incremental":
        return replace(case, clauses=[], calls=incremental.draw_calls(case))
    return case
