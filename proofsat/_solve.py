"""Solving one formula once."""

from array import array
from collections.abc import Container, Iterator, Mapping
from typing import NamedTuple

from proofsat_checker._formula import pack_literals

from ._checked_engine import UNKNOWN, Answer, CheckedEngine, Searcher, Watch
from ._engine import Engine
from ._errors import OptionError
from ._limits import Limits
from ._options import resolve_options
from ._output import Target, refuse_same_file
from ._progress import ProgressLine
from ._proof_file import ProofFile, choose_format
from ._sources import Literals, Source, load_document
from ._stats import Stats
from ._status import Status


class Result:
    """What `solve` found. It is true or false as its status is."""

    def __init__(self, answer: Answer, certify: bool, stats: Stats, declared_vars: int) -> None:
        self._answer = answer
        self._certify = certify
        self._stats = stats
        self._declared_vars = declared_vars
        self._model: list[int] | None = None

    @property
    def status(self) -> Status:
        return self._answer.status

    @property
    def model(self) -> list[int] | None:
        """If SAT: one literal for each variable in use, in ascending order."""
        if self._model is None and self.status is Status.SAT:
            self._model = array("i", self._answer.model).tolist()
        return self._model

    @property
    def failed(self) -> list[int]:
        """If UNSAT: the assumptions that the refutation needs. Otherwise empty."""
        return list(self._answer.failed)

    @property
    def certified(self) -> bool:
        """Whether the checker accepted the model or the refutation."""
        return self.status is Status.SAT or (self.status is Status.UNSAT and self._certify)

    @property
    def stats(self) -> Stats:
        return self._stats

    def __bool__(self) -> bool:
        return bool(self.status)

    def __repr__(self) -> str:
        return f"Result(status=Status.{self.status.name}, certified={self.certified})"


def solve(
    formula: Source,
    assumptions: Literals = (),
    *,
    timeout: float | None = None,
    conflicts: int | None = None,
    proof: Target | None = None,
    proof_format: str | None = None,
    certify: bool = True,
    strict: bool = False,
    progress: bool = False,
    algorithm: str = "cdcl",
    heuristic: str | None = None,
    bcp: bool = True,
    options: Mapping[str, int] | None = None,
    **named_options: int,
) -> Result:
    """Solve a DIMACS file, given as a path or a file object, or an iterable of clauses.

    >>> solve([[1, 2], [-1]]).model
    [-1, 2]

    `timeout` covers reading too. `strict` makes the reader's warnings errors, and `progress` shows
    a live line on a terminal. `algorithm="dpll"` is a slow reference solver for study, which takes
    a `heuristic` and `bcp`. The other keywords are those of `Solver` and `Solver.solve`.
    """
    job = Job(
        limits=Limits(timeout, conflicts),
        options=resolve_options({**(options or {}), **named_options}),
        assumptions=pack_literals(assumptions),
        proof=proof,
        proof_format=choose_format(proof, proof_format),
        certify=certify,
        strict=strict,
        progress=progress,
        reference=choose_reference(algorithm, heuristic, bcp),
    )
    (result,) = run_job(formula, job, dialects=())
    return result


class Job(NamedTuple):
    """The arguments of `solve`, checked."""

    limits: Limits
    options: Mapping[str, int]
    assumptions: bytes = b""
    proof: Target | None = None
    proof_format: str = "drat"
    certify: bool = True
    strict: bool = False
    progress: bool = False
    reference: Searcher | None = None  # what runs in place of the engine
    watch: Watch | None = None  # what is called in place of drawing progress


def choose_reference(algorithm: str, heuristic: str | None, bcp: bool) -> Searcher | None:
    if algorithm == "cdcl":
        if heuristic is not None or not bcp:
            raise OptionError("only the dpll algorithm takes a heuristic or runs without BCP")
        return None
    from ._dpll import HEURISTICS, Dpll

    if algorithm != "dpll":
        raise OptionError(f"there is no algorithm {algorithm!r}; the algorithms are cdcl, dpll")
    if heuristic is not None and heuristic not in HEURISTICS:
        known = ", ".join(HEURISTICS)
        raise OptionError(f"there is no heuristic {heuristic!r}; the heuristics are {known}")
    return Dpll(heuristic or "ascending", bcp)


def run_job(source: Source, job: Job, dialects: Container[str]) -> Iterator[Result]:
    """The result of the formula or, for iCNF, of each query in turn."""
    refuse_same_file(source, job.proof)
    document = load_document(source, job.strict, job.limits, dialects)
    if document is None:
        yield Result(UNKNOWN, job.certify, Stats(), 0)
        return
    formula = document.formula
    queries = document.queries or [(len(formula._literals), b"")]
    if len(queries) > 1 and (job.reference or job.proof_format.startswith("lrat")):
        raise OptionError("several queries need the cdcl algorithm, and a DRAT or LIDRUP proof")
    # Opened only now, so that a formula with an error costs no earlier proof.
    proof_file = None if job.proof is None else ProofFile(job.proof, job.proof_format)
    try:
        log_proof = job.certify or proof_file is not None
        one_shot = len(queries) == 1
        allow_rat = one_shot and bool(job.options["factor"]) and job.proof_format != "lidrup"
        options = {**job.options, "factor": allow_rat}
        searcher = job.reference or Engine(options, log_proof, one_shot)
        engine = CheckedEngine(searcher, job.certify, proof_file, allow_rat)
        start = 0
        for end, assumptions in queries:
            engine.add_clauses(formula._literals[start:end])
            start = end
            with ProgressLine(lambda: _describe(engine.stats), job.progress) as line:
                watch = job.watch or line.update
                answer = engine.solve(assumptions + job.assumptions, job.limits, watch)
            yield Result(answer, job.certify, engine.stats, formula.declared_vars)
            if answer.status is Status.UNKNOWN and job.limits.expired():
                return
    finally:
        if proof_file is not None:
            proof_file.close()


def _describe(stats: Stats) -> str:
    rate = stats.conflicts / max(stats.seconds, 1e-9)
    return f"{stats.conflicts:,} conflicts ({rate:,.0f} a second), {stats.restarts:,} restarts"
