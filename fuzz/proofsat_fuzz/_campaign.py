"""Running many cases in worker processes, and gathering what they find."""

import math
import signal
import threading
import time
from collections import Counter, deque
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Future
from dataclasses import dataclass, field, replace
from random import Random

from proofsat._parallel.pool import Pool

from ._case import Case, draw_case
from ._examine import examine, examine_apart, patience
from ._external import ExternalSolver
from ._faults import FaultError, FuzzError
from ._findings import Finding
from ._judges import Judges
from ._libraries.sequences import draw_sequence
from ._modes import fitted_to_mode
from ._subjects import Builtin, Subject

_SAMPLE_EVERY = 100
_ENOUGH_FAILURES = 30
_ENOUGH_HANGS = 2
_MOST_DEATHS = 3  # of workers on one batch


@dataclass(frozen=True)
class Plan:
    subject: Subject
    seed: int = 0
    mode: str = "formulas"
    max_size: int = 1000
    drat_trim: str | None = None  # its path
    sample_drat_trim: bool = False
    varied: tuple[tuple[str, ...], ...] = ()  # each adds one of its words to a command, or none
    count: float = math.inf
    deadline: float = math.inf  # by `time.time`, which workers on other machines share

    def case(self, index: int) -> Case:
        if self.mode == "sequences":
            return draw_sequence(self.seed, index, self.max_size)
        is_outside = not isinstance(self.subject, Builtin)
        case = draw_case(self.seed, index, self.mode, self.max_size, is_outside)
        if self.varied:
            rng = Random(f"{self.seed}/{index}/words")
            words = [rng.choice((None, *choices)) for choices in self.varied]
            case = replace(case, words=[word for word in words if word is not None])
        return fitted_to_mode(case)


@dataclass
class Tally:
    cases: int = 0
    counts: Counter[str] = field(default_factory=Counter)
    findings: dict[tuple[str, str], Finding] = field(default_factory=dict)
    deaths: list[range] = field(default_factory=list)  # workers' batches, until a case is to blame

    def note(self, case: Case, fault: FaultError | None) -> None:
        self.cases += 1
        if fault is not None:
            self._note_finding(Finding(fault, case))

    def absorb(self, other: "Tally") -> None:
        self.cases += other.cases
        self.counts.update(other.counts)
        for finding in other.findings.values():
            self._note_finding(finding)

    def has_enough_faults(self) -> bool:
        """More cases would mostly show the same faults again, and each hang costs a timeout."""
        hits = Counter[str]()
        for (kind, _), finding in self.findings.items():
            hits[kind] += finding.hits
        return hits.total() >= _ENOUGH_FAILURES or hits["hang"] >= _ENOUGH_HANGS

    def has_fatal_fault(self) -> bool:
        return any(kind in ("crash", "hang") for kind, _ in self.findings)

    def _note_finding(self, finding: Finding) -> None:
        known = self.findings.setdefault(finding.fault.key, finding)
        if known is not finding:
            known.hits += finding.hits
            if finding.case.clause_count < known.case.clause_count:
                known.fault, known.case = finding.fault, finding.case


def run_batch(plan: Plan, indices: range, apart: bool) -> Tally:
    """What a worker does. An alarm ends the worker if a case ignores its timeouts."""
    tally = Tally()
    can_alarm = not apart and threading.current_thread() is threading.main_thread()
    for index in indices:
        if time.time() >= plan.deadline or (tally.findings and tally.has_enough_faults()):
            break
        sampled = not plan.sample_drat_trim or index < 20 or index % _SAMPLE_EVERY == 0
        judges = Judges(plan.subject, plan.drat_trim if sampled else None, False, tally.counts)
        case = plan.case(index)
        if can_alarm:
            signal.alarm(patience(judges))
        tally.note(case, (examine_apart if apart else examine)(case, judges))
    if can_alarm:
        signal.alarm(0)
    return tally


def run_campaign(plan: Plan, tally: Tally, pool: Pool, on_batch: Callable[[], None]) -> None:
    """Add to `tally`, in the order of the cases. If a worker dies, its cases run again, apart."""
    batches = _batches(plan)
    unfinished: deque[tuple[range, Future[Tally]]] = deque()
    while True:
        suspects = [indices for indices, _ in unfinished]
        with pool.open() as executor:
            jobs = pool.jobs
            try:
                for place, suspect in enumerate(suspects):
                    again = replace(plan, deadline=math.inf) if suspect in tally.deaths else plan
                    unfinished[place] = suspect, executor.submit(run_batch, again, suspect, True)
                while not tally.has_enough_faults():
                    while len(unfinished) < 3 * jobs and (indices := next(batches, None)):
                        unfinished.append((indices, Future()))  # kept even if `submit` fails
                        unfinished[-1] = indices, executor.submit(run_batch, plan, indices, False)
                    if not unfinished:
                        break
                    outcome = _outcome(plan, *unfinished[0], pool)
                    done, _ = unfinished.popleft()
                    tally.absorb(outcome)
                    if outcome.has_fatal_fault():
                        tally.deaths = [batch for batch in tally.deaths if batch != done]
                    on_batch()
                return
            except BrokenExecutor as error:
                tally.deaths.append(lost := unfinished[0][0])
                if tally.deaths.count(lost) >= _MOST_DEATHS:
                    raise FuzzError(f"the workers keep dying on {name_cases(lost)}") from error
            except Exception as error:
                if pool.is_local or isinstance(error, FuzzError) or not unfinished:
                    raise
                cases = name_cases(unfinished[0][0])
                raise FuzzError(f"the cluster failed on {cases}: {error!r}") from error
            finally:
                for _, future in unfinished if not pool.is_local else ():
                    future.cancel()


def name_cases(indices: range) -> str:
    return f"cases {indices.start} to {indices.stop - 1}"


def _outcome(plan: Plan, indices: range, future: Future[Tally], pool: Pool) -> Tally:
    """A batch that fails on a cluster may have crashed its workers, so it is tried here, apart."""
    try:
        return future.result()
    except Exception as error:
        if pool.is_local or isinstance(error, FuzzError):
            raise
        tally = run_batch(replace(plan, deadline=math.inf), indices, apart=True)
        if not tally.has_fatal_fault():
            raise
        return tally


def _batches(plan: Plan) -> Iterator[range]:
    slow = isinstance(plan.subject, ExternalSolver) or (
        plan.drat_trim and not plan.sample_drat_trim
    )
    start = 0
    while start < plan.count and time.time() < plan.deadline:
        end = int(min(start + (10 if slow else 100), plan.count))
        yield range(start, end)
        start = end
