"""Carrying out one call of `solve`, from reading the formula to closing the proof."""

from collections.abc import Callable, Container, Iterator, Mapping
from contextlib import AbstractContextManager, closing, nullcontext
from typing import TYPE_CHECKING, NamedTuple

from proofsat_checker._interface import (
    Document,
    Formula,
    Offers,
    ProgressLine,
    Result,
    Stats,
    Status,
    answer_queries,
    unanswered,
)

from .._arguments.limits import Limits
from .._arguments.sources import Source, load_document
from .._engine import Engine
from .._errors import OptionError
from .._searcher import Searcher
from .._structure.one_shot import OneShot
from .._structure.query import ProofRules
from .._writing.output import Target, refuse_same_file
from .._writing.proof_file import ProofFile
from .driver import Driver, Watch

if TYPE_CHECKING:
    from proofsat_checker._interface import OtherChecker, SecondOpinion


class Job(NamedTuple):
    """The arguments of `solve`, checked."""

    limits: Limits
    options: Mapping[str, int]
    assumptions: bytes = b""
    proof: Target | None = None
    proof_format: str = "drat"
    certify: bool = True
    second: "OtherChecker | None" = None  # which must confirm a refutation
    strict: bool = False
    progress: bool = False
    reference: Searcher | None = None  # what runs in place of the engine
    parallel: "Callable[[Formula, Job], Result] | None" = None  # what runs in place of one core
    watch: Watch | None = None  # what is called in place of drawing progress

    @property
    def proof_rules(self) -> ProofRules:
        """What the only solve of an engine may do. Every checker of its proof must follow it."""
        if not self.options["factor"] or self.proof_format == "lidrup" or self.reference:
            return ProofRules.RUP
        takes_sr = self.proof is None or self.proof_format.startswith(("dsr", "lsr"))
        takes_sr &= self.second is None or self.second.reads_sr
        return ProofRules.SR if takes_sr else ProofRules.RAT


class JobDriver(Driver):
    """Searches within a job's limits, and shows its progress."""

    def __init__(
        self, judge: Offers, searcher: Searcher, proof_file: ProofFile | None, job: Job
    ) -> None:
        super().__init__(judge, searcher, proof_file)
        self._job = job
        self._line = ProgressLine(self.describe, job.progress)

    def search(self, assumptions: bytes) -> None:
        with self._line as line:
            self.solve(assumptions, self._job.limits, self._job.watch or line.update)

    def take_stats(self) -> Stats:
        return self.stats

    def describe(self) -> str:
        stats = self.stats
        rate = stats.conflicts / max(stats.seconds, 1e-9)
        return f"{stats.conflicts:,} conflicts ({rate:,.0f} a second), {stats.restarts:,} restarts"


def second_opinion(job: Job, rules: ProofRules) -> "AbstractContextManager[SecondOpinion | None]":
    if job.second is None:
        return nullcontext()
    from proofsat_checker._interface import SecondOpinion

    allow_rat, allow_sr = rules >= ProofRules.RAT_TO_REFUTE, rules >= ProofRules.SR
    return closing(SecondOpinion(job.second, allow_rat, allow_sr))


def open_second(confirm: str | None, certify: bool = True) -> "SecondOpinion | None":
    """For a dialogue, whose steps are all RUP."""
    if (checker := choose_second(confirm, certify)) is None:
        return None
    from proofsat_checker._interface import SecondOpinion

    return SecondOpinion(checker)


def choose_second(confirm: str | None, certify: bool = True) -> "OtherChecker | None":
    if confirm is None:
        return None
    if not certify:
        raise OptionError("the built-in check cannot be skipped when a second one is to confirm it")
    from proofsat_checker._interface import CheckError, find_checker

    try:
        return find_checker(confirm)
    except (ValueError, CheckError) as error:
        raise OptionError(str(error)) from None


def run_job(
    source: Source, job: Job, dialects: Container[str], document: Document | None = None
) -> Iterator[Result]:
    """The result of the formula or, for iCNF, of each query in turn.

    `document` is what the source holds, if it was read already.
    """
    refuse_same_file(source, job.proof)
    document = document or load_document(source, job.strict, job.limits, dialects)
    if document is None:
        yield unanswered()
    elif job.parallel is None:
        yield from run_on_one_core(document.formula, document.queries, job)
    elif document.queries is None and job.reference is None:
        yield job.parallel(document.formula, job)
    else:
        raise OptionError("several workers need a plain CNF formula and the cdcl algorithm")


def run_on_one_core(
    formula: Formula, queries: list[tuple[int, bytes]] | None, job: Job
) -> Iterator[Result]:
    queries = queries or [(len(formula._literals), b"")]
    if len(queries) > 1 and (job.reference or job.proof_format.startswith(("lrat", "lsr"))):
        raise OptionError("several queries need the cdcl algorithm, and a DRAT or LIDRUP proof")
    # Opened only now, so that a formula with an error costs no earlier proof.
    proof_file = None if job.proof is None else ProofFile(job.proof, job.proof_format)
    try:
        log_proof = job.certify or proof_file is not None
        one_shot = len(queries) == 1
        rules = job.proof_rules if one_shot else ProofRules.RUP
        options = {**job.options, "factor": rules >= ProofRules.RAT}
        searcher = job.reference or (
            OneShot(options, log_proof, rules) if one_shot else Engine(options, log_proof)
        )
        with second_opinion(job, rules) as second:
            for result in answer_queries(
                formula,
                [(end, assumptions + job.assumptions) for end, assumptions in queries],
                lambda judge: JobDriver(judge, searcher, proof_file, job),
                certify=job.certify,
                allow_rat=rules >= ProofRules.RAT_TO_REFUTE,
                allow_sr=rules >= ProofRules.SR,
                second=second,
            ):
                yield result
                if result.status is Status.UNKNOWN and job.limits.expired():
                    return
    finally:
        if proof_file is not None:
            proof_file.close()
