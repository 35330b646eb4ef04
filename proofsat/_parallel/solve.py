"""Solving one formula, or many queries on it, with several workers."""

import os
from collections.abc import Iterable, Mapping, Sequence
from contextlib import closing
from typing import TYPE_CHECKING, NamedTuple

from proofsat_checker._interface import Formula, ProgressLine, bar, pack_literals

from .._arguments.limits import Limits
from .._arguments.options import resolve_options
from .._arguments.sources import Literals, Source, load_document
from .._solving.checked_engine import UNKNOWN, CheckedEngine
from .._solving.job import Job, describe
from .._solving.packed import packed, unpacked
from .._solving.result import Result
from .._solving.stats import Stats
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
    progress: bool = False,
    options: Mapping[str, int] | None = None,
) -> list[Result]:
    """A certified result for each list of assumptions, from several workers. Hard ones are split.

    >>> [result.status.name for result in solve_many([[1, 2]], [[-1], [-1, -2]], jobs=2)]
    ['SAT', 'UNSAT']

    `timeout` is for all together; the queries left over are `UNKNOWN`. Each result's statistics
    are the work done since the result before.
    """
    job = Job(Limits(timeout), resolve_options(options or {}), progress=progress)
    parallel = Parallel(Pool(jobs, executor), checkpoint)
    assumed = [tuple(unpacked(pack_literals(query))) for query in queries]
    document = load_document(formula, False, job.limits, ())
    if document is None:
        return [Result(UNKNOWN, True, Stats(), 0) for _ in assumed]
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
        if solo_first and not (self._checkpoint and self._checkpoint.has_parts()):
            allow_rat = job.may_invent and not is_saved  # a run may resume in another format
            log_proof = job.certify or is_saved or self._proof is not None
            options = {**job.options, "factor": allow_rat}
            searcher = SoloFirst(options, log_proof, self._summon, keep_steps=is_saved)
            engine = CheckedEngine(searcher, job.certify, self._proof, allow_rat)
        else:
            engine = CheckedEngine(self._summon(), job.certify, self._proof)
        engine.add_clauses(self._formula._literals)
        results = []
        with ProgressLine(lambda: self._describe(engine), job.progress) as line:
            before = Stats()
            for assumptions in self._queries:
                answer = engine.solve(packed(assumptions), job.limits, line.update)
                stats, before = engine.stats - before, engine.stats
                results.append(Result(answer, job.certify, stats, self._formula.declared_vars))
        return results

    def close(self) -> None:
        try:
            if self._conqueror is not None:
                self._conqueror.close()
        finally:
            if self._proof is not None:
                self._proof.close()

    def _summon(self) -> "Conqueror":
        from .conquer import Conqueror

        self._conqueror = Conqueror(
            self._formula, self._queries, self._job.options, self._pool, self._checkpoint
        )
        return self._conqueror

    def _describe(self, engine: CheckedEngine) -> str:
        if self._conqueror is None:
            return describe(engine.stats)
        return f"{bar(self._conqueror.share_closed())} closed"
