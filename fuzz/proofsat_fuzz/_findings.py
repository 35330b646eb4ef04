"""A fault with its case, and the way from the first sight of one to a saved reproducer."""

import copy
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from ._case import Case
from ._examine import examine, examine_apart
from ._faults import FaultError
from ._judges import Judges
from ._reduce import Reducer
from ._subjects import Builtin

_HANG_TRIAL_SECONDS = 0.5


@dataclass
class Finding:
    fault: FaultError
    case: Case
    hits: int = 1  # how many cases showed it
    path: Path | None = None
    replay: str | None = None  # the command

    def __post_init__(self) -> None:
        if self.fault.clauses is not None:
            self.case = replace(self.case, clauses=self.fault.clauses)


def shrink(finding: Finding, judges: Judges, seconds: float) -> None:
    """Replace the finding's case by a smaller one. Ctrl-C keeps what was reached, and is raised."""
    # A new process for each trial of a library is slow, and seldom makes a difference.
    if finding.case.mode != "sequences" or not _shrink(finding, judges, seconds, False):
        _shrink(finding, judges, seconds, judges.thorough)


def _shrink(finding: Finding, judges: Judges, seconds: float, is_thorough: bool) -> bool:
    """Returns whether the smallest case so far shows the fault in a thorough trial too."""
    needs_drat_trim = "drat-trim" in finding.fault.symptom
    judges = replace(
        judges, drat_trim=judges.drat_trim if needs_drat_trim else None, counts=Counter()
    )
    run = examine_apart if isinstance(judges.subject, Builtin) else examine

    def fault_in(case: Case, judges: Judges) -> FaultError | None:
        fault = run(case, judges)
        same = fault is not None and fault.key == finding.fault.key and fault.clauses is None
        return fault if same else None

    trial_judges = replace(judges, thorough=is_thorough)
    if finding.fault.kind == "hang":  # waiting in full each time would take hours
        trial_judges = replace(trial_judges, subject=copy.copy(judges.subject))
        trial_judges.subject.timeout = min(judges.subject.timeout, _HANG_TRIAL_SECONDS)
    reducer = Reducer(finding.case, lambda case: bool(fault_in(case, trial_judges)), seconds)
    try:
        reducer.run()
    finally:
        with suppress(KeyboardInterrupt):
            if reducer.best != finding.case and (fault := fault_in(reducer.best, judges)):
                finding.fault, finding.case = fault, reducer.best
    return finding.case is reducer.best
