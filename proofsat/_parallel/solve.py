"""Solving one formula, or many queries on it, with several workers."""

import os
from collections.abc import Iterable, Mapping, Sequence
from contextlib import ExitStack, closing, nullcontext
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from proofsat_checker._interface import (
    Answer,
    Formula,
    Offers,
    Result,
    Stats,
    Status,
    answer_queries,
    bar,
    pack_literals,
    packed,
    unanswered,
    unpacked,
)

from .._arguments.limits import Limits
from .._arguments.options import resolve_options
from .._arguments.sources import Literals, Source, load_document
from .._searcher import Callback, Searcher
from .._solving.job import Job, JobDriver, choose_second, second_opinion
from .._structure.one_shot import OneShot
from .._structure.query import ProofRules
from .._writing.proof_file import ProofFile
from .pool import Cluster, Pool
from .solo_first import Handover, SoloFirst

if TYPE_CHECKING:  # an easy formula is solved before these are needed
    from .checkpoint import Checkpoint
    from .team import Team
    from .trimmed import TrimmedSteps


class Parallel(NamedTuple):
    pool: Pool
    checkpoint: str | os.PathLike[str] | None
    central_check: bool

    def run(self, formula: Formula, job: Job) -> Result:
        """A formula that one core settles in a moment gets no workers."""
        queries = [tuple(unpacked(job.assumptions))]
        with closing(_Run(formula, queries, job, self)) as run:
            (result,) = run.results(solo_first=bool(job.options["_solo_milliseconds"]))
        return result


def solve_many(
    formula: Source,
    queries: Iterable[Literals],
    *,
    jobs: int | None = None,
    executor: Cluster | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    timeout: float | None = None,
    confirm: str | None = None,
    progress: bool = False,
    options: Mapping[str, int] | None = None,
    central_check: bool = False,
) -> list[Result]:
    """A certified result for each list of assumptions, from several workers. Hard ones are split.

    >>> [result.status.name for result in solve_many([[1, 2]], [[-1], [-1, -2]], jobs=2)]
    ['SAT', 'UNSAT']

    `timeout` is for all together; the queries left over are `UNKNOWN`. Each result's statistics
    are the work done since the result before. `confirm` and `central_check` are as for `solve`.
    """
    second = choose_second(confirm)
    job = Job(Limits(timeout), resolve_options(options or {}), second=second, progress=progress)
    parallel = Parallel(Pool(jobs, executor), checkpoint, central_check)
    assumed = [tuple(unpacked(pack_literals(query))) for query in queries]
    document = load_document(formula, False, job.limits, ())
    if document is None:
        return [unanswered() for _ in assumed]
    with closing(_Run(document.formula, assumed, job, parallel)) as run:
        return run.results(solo_first=False)


class _Run:
    def __init__(
        self, formula: Formula, queries: Sequence[tuple[int, ...]], job: Job, parallel: Parallel
    ) -> None:
        self._formula = formula
        self._queries = queries
        self._job = job
        self._pool = parallel.pool
        self.team: Team | None = None
        self.trimmed: TrimmedSteps | None = None  # the team's, if there is a proof file
        self._checkpoint: Checkpoint | None = None
        if parallel.checkpoint is not None:
            from . import checkpoint

            self._checkpoint = checkpoint.Checkpoint(parallel.checkpoint, formula, queries)
        self._proof = None if job.proof is None else ProofFile(job.proof, job.proof_format)
        self._needs_steps = parallel.central_check or bool(self._checkpoint or self._proof)

    def results(self, solo_first: bool) -> list[Result]:
        job, is_saved = self._job, self._checkpoint is not None
        solo, rules = None, ProofRules.RUP
        if solo_first and not (self._checkpoint and self._checkpoint.has_parts()):
            # A checkpoint may hold no RAT step, as a run may resume in another format.
            rules = min(job.proof_rules, ProofRules.RAT_TO_REFUTE) if is_saved else job.proof_rules
            options = {**job.options, "factor": rules >= ProofRules.RAT}
            solo = OneShot(options, job.certify or is_saved or self._proof is not None, rules)

        def connect(judge: Offers) -> _TeamDriver:
            goes_on = self._pool.is_local or bool(job.options["_always_lead"])
            start_team = partial(self._start_team, judge)
            searcher = SoloFirst(solo, job.options, start_team, is_saved=is_saved, goes_on=goes_on)
            return _TeamDriver(judge, searcher, self._proof, job, self)

        size = len(self._formula._literals)
        blamed = self._checkpoint.blamed() if self._checkpoint else nullcontext()
        with blamed, second_opinion(job, rules) as second:
            results = answer_queries(
                self._formula,
                [(size, packed(assumptions)) for assumptions in self._queries],
                connect,
                certify=job.certify,
                allow_rat=rules >= ProofRules.RAT_TO_REFUTE,
                allow_sr=rules >= ProofRules.SR,
                second=second,
            )
            return list(results)

    def close(self) -> None:
        with ExitStack() as closers:
            for resource in (self._proof, self.trimmed, self.team):
                if resource is not None:
                    closers.callback(resource.close)

    def _start_team(self, judge: Offers, handover: Handover | None) -> "Team":
        from .team import Team
        from .trimmed import TrimmedSteps

        notary = None if self._needs_steps else judge.notary()
        self.team = Team(
            self._formula, self._queries, self._job, self._pool, self._checkpoint, notary, handover
        )
        self.trimmed = TrimmedSteps(self.team.first_id) if self._proof else None
        return self.team


class _TeamDriver(JobDriver):
    """One progress line serves all queries, and each result has the work since the one before."""

    def __init__(
        self, judge: Offers, searcher: Searcher, proof_file: ProofFile | None, job: Job, run: _Run
    ) -> None:
        super().__init__(judge, searcher, proof_file, job)
        self._whole_run = run
        self._before = Stats()

    def take_stats(self) -> Stats:
        before, self._before = self._before, self.stats
        return self._before - before

    def describe(self) -> str:
        team = self._whole_run.team
        share = 0 if team is None else team.share_closed()
        return f"{bar(share)} closed, " * (share > 0) + super().describe()

    def _consume(self, steps: bytes) -> None:
        if (trimmed := self._whole_run.trimmed) is None:
            super()._consume(steps)
        else:
            self._judge.add_steps(steps)
            trimmed.add(steps)

    def _conclude(self, outcome: int, breathe: Callback = lambda: True) -> Answer | None:
        answer, trimmed = super()._conclude(outcome, breathe), self._whole_run.trimmed
        if self._proof_file and trimmed and answer and answer.status is Status.UNSAT:
            for steps in trimmed.needed_for(self._searcher.refutation()[0]):
                self._proof_file.add_steps(steps)
        return answer
