"""Solving one formula, or many queries on it, with several workers."""

import os
import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, closing
from typing import TYPE_CHECKING, NamedTuple

from proofsat_checker._formula import Formula, pack_literals

from .._checked_engine import UNKNOWN, CheckedEngine
from .._job import Job, run_on_one_core
from .._limits import Limits
from .._options import resolve_options
from .._packed import packed, unpacked
from .._progress import ProgressLine
from .._proof_file import ProofFile
from .._result import Result
from .._sources import Literals, Source, load_document
from .._stats import Stats
from .._status import Status
from .pool import Cluster, Pool

if TYPE_CHECKING:  # an easy formula is solved before these are needed
    from .checkpoint import Checkpoint

_BAR_WIDTH = 30


class Parallel(NamedTuple):
    pool: Pool
    checkpoint: str | os.PathLike[str] | None

    def run(self, formula: Formula, job: Job) -> Result:
        """A formula that one core settles within a few seconds is never split."""
        queries = [tuple(unpacked(job.assumptions))]
        checkpoint = _open_checkpoint(self.checkpoint, formula, queries)
        with ExitStack() as stack:
            proof = None
            if job.proof is not None:
                proof = stack.enter_context(closing(ProofFile(job.proof, job.proof_format)))
            spent = Stats()
            if job.options["_solo_milliseconds"] and not (checkpoint and checkpoint.has_parts()):
                result = _try_alone(formula, job, proof)
                out_of_conflicts = result.stats.conflicts == job.limits.conflicts
                if result.status is not Status.UNKNOWN or job.limits.expired() or out_of_conflicts:
                    return result
                spent = result.stats - Stats({"solves": 1})
                if job.limits.conflicts is not None:
                    job.limits.conflicts -= spent.conflicts
            (result,) = _conquer(formula, queries, job, self.pool, checkpoint, proof)
            result._stats += spent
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
    pool = Pool(jobs, executor)
    assumed = [tuple(unpacked(pack_literals(query))) for query in queries]
    document = load_document(formula, False, job.limits, ())
    if document is None:
        return [Result(UNKNOWN, True, Stats(), 0) for _ in assumed]
    saved = _open_checkpoint(checkpoint, document.formula, assumed)
    return list(_conquer(document.formula, assumed, job, pool, saved, None))


def _open_checkpoint(
    folder: str | os.PathLike[str] | None, formula: Formula, queries: Sequence[tuple[int, ...]]
) -> "Checkpoint | None":
    if folder is None:
        return None
    from .checkpoint import Checkpoint

    return Checkpoint(folder, formula, queries)


def _try_alone(formula: Formula, job: Job, proof: ProofFile | None) -> Result:
    """Its proof waits in a temporary file, as it is of no use if the formula is split after all."""
    limits = Limits(conflicts=job.limits.conflicts)
    deadline = time.monotonic() + job.options["_solo_milliseconds"] / 1000

    def watch() -> None:
        if job.limits.expired() or time.monotonic() > deadline:
            limits.expire()

    with ExitStack() as stack:
        draft = None
        if proof:
            import tempfile

            draft = stack.enter_context(tempfile.TemporaryFile())
        (result,) = run_on_one_core(
            formula, None, job._replace(limits=limits, proof=draft, watch=watch)
        )
        if proof and draft and result.status is not Status.UNKNOWN:
            proof.copy_from(draft)
    return result


def _conquer(
    formula: Formula,
    queries: Sequence[tuple[int, ...]],
    job: Job,
    pool: Pool,
    checkpoint: "Checkpoint | None",
    proof: ProofFile | None,
) -> Iterator[Result]:
    from .conquer import Conqueror

    conqueror = Conqueror(formula, queries, job.options, pool, checkpoint)
    engine = CheckedEngine(conqueror, job.certify, proof)

    def describe() -> str:
        share = conqueror.share_closed()
        return f"[{'#' * int(share * _BAR_WIDTH):<{_BAR_WIDTH}}] {share:.1%} closed"

    with closing(conqueror), ProgressLine(describe, job.progress) as line:
        engine.add_clauses(formula._literals)
        for assumptions in queries:
            before = engine.stats
            answer = engine.solve(packed(assumptions), job.limits, line.update)
            yield Result(answer, job.certify, engine.stats - before, formula.declared_vars)
