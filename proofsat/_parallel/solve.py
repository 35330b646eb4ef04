"""Solving one formula, or many queries on it, with several workers."""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import closing, nullcontext
from typing import TYPE_CHECKING, NamedTuple

from proofsat_checker._interface import (
    Formula,
    Judge,
    Result,
    Stats,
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
from .._solving.driver import Searcher
from .._solving.job import Job, JobDriver, choose_referee
from .._structure.beside import Liberty, OneShot
from .._writing.proof_file import ProofFile
from .pool import Cluster, Pool
from .solo import SoloFirst

if TYPE_CHECKING:  # an easy formula is solved before these are needed
    from .checkpoint import Checkpoint
    from .conquer import Conqueror


class Parallel(NamedTuple):
    pool: Pool
    checkpoint: str | os.PathLike[str] | None

    def run(self, formula: Formula, job: Job) -> Result:
        """A formula that one core settles within a few seconds is never split."""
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
) -> list[Result]:
    """A certified result for each list of assumptions, from several workers. Hard ones are split.

    >>> [result.status.name for result in solve_many([[1, 2]], [[-1], [-1, -2]], jobs=2)]
    ['SAT', 'UNSAT']

    `timeout` is for all together; the queries left over are `UNKNOWN`. Each result's statistics
    are the work done since the result before. `confirm` is as for `solve`.
    """
    referee = choose_referee(confirm)
    job = Job(Limits(timeout), resolve_options(options or {}), referee=referee, progress=progress)
    parallel = Parallel(Pool(jobs, executor), checkpoint)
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
        self._conqueror: Conqueror | None = None
        self._checkpoint: Checkpoint | None = None
        if parallel.checkpoint is not None:
            from . import checkpoint

            self._checkpoint = checkpoint.Checkpoint(parallel.checkpoint, formula, queries)
        self._proof = None if job.proof is None else ProofFile(job.proof, job.proof_format)

    def results(self, solo_first: bool) -> list[Result]:
        job, is_saved = self._job, self._checkpoint is not None
        searcher: Searcher
        liberty = job.liberty
        if solo_first and not (self._checkpoint and self._checkpoint.has_parts()):
            log_proof = job.certify or is_saved or self._proof is not None
            if is_saved:  # its parts may hold no RAT step, as a run may resume in another format
                liberty = min(liberty, Liberty.REFUTE)
            options = {**job.options, "factor": liberty >= Liberty.DEFINE}
            solo = OneShot(options, log_proof, liberty)
            searcher = SoloFirst(solo, options, self._summon, keep_steps=is_saved)
        else:
            searcher, liberty = self._summon(self._formula), Liberty.NONE
        size = len(self._formula._literals)
        results = answer_queries(
            self._formula,
            [(size, packed(assumptions)) for assumptions in self._queries],
            lambda judge: _SplitDriver(judge, searcher, self._proof, job, self._share_closed),
            certify=job.certify,
            allow_rat=liberty >= Liberty.REFUTE,
            allow_sr=liberty >= Liberty.BREAK,
            referee=job.referee,
        )
        with self._checkpoint.blamed() if self._checkpoint else nullcontext():
            return list(results)

    def close(self) -> None:
        try:
            if self._conqueror is not None:
                self._conqueror.close()
        finally:
            if self._proof is not None:
                self._proof.close()

    def _summon(self, formula: Formula) -> "Conqueror":
        from .conquer import Conqueror

        self._conqueror = Conqueror(
            formula, self._queries, self._job.options, self._pool, self._checkpoint
        )
        return self._conqueror

    def _share_closed(self) -> float | None:
        return None if self._conqueror is None else self._conqueror.share_closed()


class _SplitDriver(JobDriver):
    """One progress line serves all queries, and each result has the work since the one before."""

    def __init__(
        self,
        judge: Judge,
        searcher: Searcher,
        proof_file: ProofFile | None,
        job: Job,
        share_closed: Callable[[], float | None],
    ) -> None:
        super().__init__(judge, searcher, proof_file, job)
        self._share_closed = share_closed
        self._before = Stats()

    def take_stats(self) -> Stats:
        before, self._before = self._before, self.stats
        return self._before - before

    def describe(self) -> str:
        share = self._share_closed()
        return super().describe() if share is None else f"{bar(share)} closed"
