"""`check`: from a formula and a proof to a verdict."""

from __future__ import annotations

import os
from contextlib import ExitStack, closing

from ..._errors import CheckError, InputError
from ..._foreign.verdict import FORMATS
from ..._input import Input
from ..sources import is_source, load_formula, proof_source
from .job import Job
from .monitor import Monitor
from .outputs import Output, commit_all, refuse_clashes

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..._foreign.verdict import Verdict
    from ..sources import FormulaSource, ProofSource

SECOND_CHECKERS = ("kernel", "drat-trim")


def check(
    formula: FormulaSource,
    proof: ProofSource | None = None,
    *,
    proof_format: str | None = None,
    forward: bool = False,
    rup_only: bool = False,
    honour_deletions: bool = False,
    write_core: str | os.PathLike[str] | None = None,
    write_drat: str | os.PathLike[str] | None = None,
    write_lrat: str | os.PathLike[str] | None = None,
    kernel: bool = False,
    cross_check: bool = False,
    confirm: str | None = None,
    strict: bool = False,
    timeout: float | None = None,
    progress: bool = False,
) -> Verdict:
    """Check a DRAT, LRAT, FRAT or LIDRUP proof, or a solver's model, against a formula.

    `formula` is a path, a file object or clauses. `proof` is a path, a file object, bytes, lines
    of text or a list of lemmas. The keywords are the flags of `proofsat check`.

    A verified LIDRUP proof shows its `answers`, each under its own assumptions, and need not refute
    the formula. Only with LIDRUP may the formula be an iCNF file. A folder as `proof` is the
    evidence for a core of the formula, or for its optimum; it may then be whatever `proofsat relax`
    reads. A folder alone is checked by itself, as that of an explanation must be.

    Whatever is wrong with the proof's content gives a false `Verdict`. An exception means that
    nothing is known: `FormulaError`, `OSError`, `CheckTimeoutError` or another `CheckError`.

    >>> square = [[1, 2], [-1, 2], [1, -2], [-1, -2]]
    >>> check(square, ["2 0", "0"]).verified
    True
    >>> check(square[1:], ["2 0", "0"]).reason
    'lemma (2) does not follow by unit propagation, and RAT on 2 fails for the clause (1 -2)'
    """
    if proof_format is not None and proof_format not in FORMATS:
        raise ValueError(f"proof_format must be one of {', '.join(FORMATS)}, not {proof_format!r}")
    if timeout is not None and not timeout >= 0:
        raise ValueError(f"timeout must be a number of seconds, not {timeout!r}")
    if confirm is not None and confirm not in SECOND_CHECKERS:
        raise ValueError(f"confirm must be {' or '.join(SECOND_CHECKERS)}, not {confirm!r}")
    kernel, cross_check = kernel or confirm == "kernel", cross_check or confirm == "drat-trim"
    is_alone, folder = proof is None, as_folder(formula if proof is None else proof)
    inputs = [thing for thing in (formula, proof) if is_source(thing)]
    if folder:
        from ..evidence.core import check_evidence
        from ..evidence.folder import (
            EVIDENCE_OF_RULES,
            FILES,
            REFUTATION,
            checkable_version,
            load_core,
        )

        proof, proof_format = os.path.join(folder, REFUTATION), "drat"
        inputs += [os.path.join(folder, name) for name in FILES]
    if proof is None:
        raise TypeError("check() needs a formula and a proof, or else a folder of evidence")
    if inputs == ["-", "-"]:
        raise CheckError("the formula and the proof cannot both come from standard input")
    asked = {"core": write_core, "drat": write_drat, "lrat": write_lrat}
    paths = {kind: path for kind, path in asked.items() if path is not None}
    refuse_clashes(inputs, paths.values())
    with ExitStack() as stack:
        monitor = stack.enter_context(closing(Monitor(timeout, progress)))
        if folder and (version := checkable_version(folder, is_alone)) > EVIDENCE_OF_RULES:
            if paths or kernel or cross_check or rup_only:
                raise CheckError(
                    f"{folder} holds a transcript, not a proof of clauses, so it cannot be "
                    "trimmed, held to RUP, or passed to the kernel or to drat-trim"
                )
            return check_transcript(folder, version, None if is_alone else formula, strict, monitor)
        drat_trim = locate_drat_trim() if cross_check else None
        core = load_core(folder, monitor.poll) if folder else None
        source = stack.enter_context(Input(proof_source(proof), monitor.poll))
        outputs = {kind: stack.enter_context(closing(Output(p))) for kind, p in paths.items()}
        if core and is_alone:
            given = core
        else:
            given = load_formula(formula, strict, monitor.poll, grouped=bool(folder))
        document = core or given
        job = Job(
            formula=document.formula,
            queries=document.queries,
            records=document.records,
            monitor=monitor,
            stack=stack,
            files={kind: output.file for kind, output in outputs.items()},
            forward=forward,
            rup_only=rup_only,
            honour_deletions=honour_deletions,
            kernel=kernel,
            drat_trim=drat_trim,
        )
        try:
            verdict = job.run(source, proof_format)
        except InputError as error:
            raise CheckError(f"{source.name}: {error}") from error
        if folder:
            verdict = check_evidence(given, job.formula, folder, verdict, monitor.poll)
        if verdict.verified:
            commit_all(list(outputs.values()))
        return verdict


def check_transcript(
    folder: str | os.PathLike[str],
    version: int,
    formula: FormulaSource | None,
    strict: bool,
    monitor: Monitor,
) -> Verdict:
    from ..evidence.folder import EVIDENCE_OF_COUNTS
    from ..evidence.optimum import check_optimum
    from ..evidence.rules import check_counts
    from ..evidence.same_problem import problem_of

    given = None if formula is None else problem_of(formula, strict, monitor.poll)
    monitor.begin("replaying the transcript")
    if version == EVIDENCE_OF_COUNTS:
        return check_counts(folder, monitor.poll)
    return check_optimum(folder, given, monitor.poll)


def as_folder(thing: object) -> str | os.PathLike[str] | None:
    return thing if isinstance(thing, str | os.PathLike) and os.path.isdir(thing) else None


def locate_drat_trim() -> str:
    from ..confirm.drat_trim import find_drat_trim

    return find_drat_trim()
