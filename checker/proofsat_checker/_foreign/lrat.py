"""Streams an LRAT or LSR proof through the hinted checker."""

from __future__ import annotations

from dataclasses import replace

from .._errors import ProofError
from .._inference import HintChecker
from .readings import with_witnesses
from .verdict import Verdict, incomplete, refused_at

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from .._formula import Formula
    from .batches import Batches


def check_lrat(
    formula: Formula,
    batches: Batches,
    proof_format: str,
    *,
    allow_rat: bool,
    allow_sr: bool = False,
    tap: Callable[[bytes], object],
) -> Verdict:
    """Check every step up to the empty clause. `tap` sees each batch that holds."""
    checker = HintChecker(allow_rat, allow_sr)
    checker.add_inputs(formula._literals, 1)
    for steps, origins in batches:
        before = checker.steps
        try:
            checker.check_steps(steps)
        except ProofError as error:
            index = checker.steps - before
            step, place = memoryview(origins).cast("q")[2 * index : 2 * index + 2]
            verdict = counted(checker, proof_format, checker.met_witness)
            return refused_at(verdict, str(error), step, place, lemma_at(steps, index))
        tap(steps)
    verdict = counted(checker, proof_format, checker.sr_lemmas > 0)
    if batches.reader.empty_id:
        checker.confirm(batches.reader.empty_id, b"")
        return replace(verdict, verified=True)
    if batches.fault:
        return refused_at(verdict, batches.fault, *batches.reader.fault)
    if not all(formula):  # solvers write no steps for a formula that holds the empty clause
        return replace(verdict, verified=True)
    return replace(verdict, reason=incomplete(batches.reader.fault[0] - 1, all_hold=True))


def counted(checker: HintChecker, proof_format: str, is_sr: bool) -> Verdict:
    return Verdict(
        verified=False,
        proof_format=with_witnesses(proof_format) if is_sr else proof_format,
        lemmas=checker.lemmas,
        rat_lemmas=checker.rat_lemmas,
    )


def lemma_at(steps: bytes, index: int) -> tuple[int, ...] | None:
    """The literals of one record of a batch, or None if it is a deletion."""
    words = memoryview(steps).cast("q")
    start = 0
    for _ in range(index):
        start += 3 + words[start + 1] + words[start + 2]
    return tuple(words[start + 3 : start + 3 + words[start + 1]]) if words[start] > 0 else None
