"""`solve`: its arguments, and the choices that they make."""

import os
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Unpack

from proofsat_checker._interface import Formula, Result, pack_literals

from ._arguments.limits import Limits
from ._arguments.options import refuse_false_words, resolve_options
from ._arguments.sources import Literals, Source
from ._errors import OptionError
from ._searcher import Searcher
from ._solving.job import Job, choose_second, run_job
from ._writing.output import Target
from ._writing.proof_file import choose_format

if TYPE_CHECKING:
    from ._arguments.keywords import EngineOptions
    from ._parallel.pool import Cluster


def solve(
    formula: Source,
    assumptions: Literals = (),
    *,
    timeout: float | None = None,
    conflicts: int | None = None,
    proof: Target | None = None,
    proof_format: str | None = None,
    certify: bool = True,
    confirm: str | None = None,
    strict: bool = False,
    progress: bool = False,
    jobs: int | None = None,
    executor: "Cluster | None" = None,
    checkpoint: str | os.PathLike[str] | None = None,
    central_check: bool = False,
    algorithm: str = "cdcl",
    heuristic: str | None = None,
    bcp: bool = True,
    options: Mapping[str, int] | None = None,
    **named_options: "Unpack[EngineOptions]",
) -> Result:
    """Solve a DIMACS file, given as a path or a file object, or an iterable of clauses.

    >>> solve([[1, 2], [-1]]).model
    [-1, 2]

    `timeout` covers reading too. `strict` makes the reader's warnings errors, and `progress` shows
    a live line on a terminal. A hard formula is shared among `jobs` processes or the workers of an
    `executor`, and can resume from a `checkpoint` folder. Each worker checks its own steps, unless
    `central_check` has them checked here. `algorithm="dpll"` is a slow reference solver for study,
    which takes a `heuristic` and `bcp`. The other keywords are those of `Solver`.

    With `confirm`, one of "kernel", "drat-trim" and "cake_lpr", that checker must accept a
    refutation too.
    """
    refuse_false_words(
        certify=certify, strict=strict, progress=progress, central_check=central_check, bcp=bcp
    )
    job = Job(
        limits=Limits(timeout, conflicts),
        options=resolve_options({**(options or {}), **named_options}),
        assumptions=pack_literals(assumptions),
        proof=proof,
        proof_format=choose_format(proof, proof_format),
        certify=certify,
        second=choose_second(confirm, certify),
        strict=strict,
        progress=progress,
        reference=choose_reference(algorithm, heuristic, bcp),
        parallel=choose_parallel(jobs, executor, checkpoint, central_check),
    )
    (result,) = run_job(formula, job, dialects=())
    return result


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


def choose_parallel(
    jobs: int | None,
    executor: "Cluster | None",
    checkpoint: str | os.PathLike[str] | None,
    central_check: bool,
) -> Callable[[Formula, Job], Result] | None:
    if jobs in (None, 1) and executor is None and checkpoint is None:
        return None
    from ._parallel.pool import Pool
    from ._parallel.solve import Parallel

    return Parallel(
        Pool(1 if jobs is None and executor is None else jobs, executor), checkpoint, central_check
    ).run
